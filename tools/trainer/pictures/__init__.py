"""The clean pictures, real and generated."""
