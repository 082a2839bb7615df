"""The engine: one technique a file, run side by side in worker processes."""
