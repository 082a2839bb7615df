"""Techniques that look for codes. Their failures say nothing about what exists."""
