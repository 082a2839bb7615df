"""The processes and clusters that a search runs on."""
