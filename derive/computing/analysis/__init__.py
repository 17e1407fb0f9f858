"""Limits, series and special functions, in ball arithmetic. It can confirm, never prove."""
