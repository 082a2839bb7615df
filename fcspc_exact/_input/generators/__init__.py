"""A linear code from its generator matrix or its parity check matrix."""
