"""Checks results from the definitions. It works on saved records and shares no code with the search."""
