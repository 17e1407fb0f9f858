"""Tokens to signs, and signs to trees."""
