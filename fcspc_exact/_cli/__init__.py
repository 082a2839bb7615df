"""The fcspc command."""
