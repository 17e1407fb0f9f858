"""Files as text, and the way from a place in it back to the file and the print."""
