"""Tables of parameters over all classes of points."""
