"""Buckling and second-order bending of columns, rings and arches."""
