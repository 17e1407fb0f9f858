"""Sections of any outline, shafts, vessels, plates and earth."""
