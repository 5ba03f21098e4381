"""The parts of the score on real files, which world.py runs."""
