"""Tanner graphs and the sets in them. Nothing here knows a code class."""
