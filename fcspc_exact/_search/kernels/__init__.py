"""Compiled inner loops. Importing one loads Numba, so techniques import them on first use."""
