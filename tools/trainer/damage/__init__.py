"""What spoils a picture, and what befalls it afterwards."""
