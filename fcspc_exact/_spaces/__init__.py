"""Words, the arithmetic of their symbols, and the metrics on them."""
