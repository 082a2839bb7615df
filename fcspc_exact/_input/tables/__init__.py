"""The layouts of a function table."""
