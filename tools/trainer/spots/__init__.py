"""Pictures full of points, the defects of sensors, and the networks that tell the two apart."""
