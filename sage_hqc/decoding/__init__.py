"""Decoders: algorithms on NumPy arrays, and their wrappers for Sage."""
