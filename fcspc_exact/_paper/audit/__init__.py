"""Tries each numbered statement of the paper against exact values."""
