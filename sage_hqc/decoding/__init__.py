"""Decoding algorithms on NumPy arrays. Nothing here calls Sage."""
