"""Exercises: their sets, the answers that belong to them, and what each asks for."""
