"""The results of `derive check`, one file for each format."""
