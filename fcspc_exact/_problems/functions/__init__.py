"""The least redundancy for a function: the function, its problem, its graph and its matrices."""
