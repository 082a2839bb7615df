"""The script that checks a theorem with the standard library alone."""
