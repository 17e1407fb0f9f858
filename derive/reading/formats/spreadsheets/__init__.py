"""CSV, Excel and OpenDocument. Each reader finds what the cells show, and `setting` the tables."""
