"""Analytic bounds, in exact arithmetic."""
