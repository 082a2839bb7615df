"""Benchmarks and stored results. Run the modules from the checkout, as in python -m benchmarks.run."""
