"""Tables as grids of values, and what their headings and shapes say."""
