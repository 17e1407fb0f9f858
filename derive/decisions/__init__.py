"""What an editor decided about the findings: the file, and how it is fitted to a text."""
