"""The small edits that would make a false link true."""
