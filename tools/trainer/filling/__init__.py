"""The networks of Auto/Filling, which fill samples that are known to be bad."""
