"""Measurements of Derive. docs/benchmarks.md has the commands and the figures."""
