"""The calls that solve a problem, and what they return."""
