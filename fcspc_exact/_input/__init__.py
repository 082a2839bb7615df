"""Readers for matrices, function tables and codes as people save them."""
