"""Grids of problems, and the files that hold their results."""
