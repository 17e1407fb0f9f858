"""What the boxes of a page show: its lines, columns of text, tables and raised digits."""
