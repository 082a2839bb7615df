"""The layouts of a distance matrix."""
