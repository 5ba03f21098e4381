"""The networks of Auto/Dense: the judge of tiles, and the models that find dense noise."""
