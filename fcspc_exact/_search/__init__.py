"""The engine: one technique a file, named as in the manual and the benchmark."""
