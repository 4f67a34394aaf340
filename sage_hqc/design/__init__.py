"""Choose the points and slopes of an array code."""
