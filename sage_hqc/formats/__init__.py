"""Parity-check matrices in the files of other tools."""
