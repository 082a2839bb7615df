"""Codes and encoders that take no search, and the channel."""
