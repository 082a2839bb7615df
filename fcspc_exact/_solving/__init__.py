"""The solving calls, from a posed problem to its result."""
