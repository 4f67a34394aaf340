"""Choose and drive the searches of the C++ kernel. Nothing here calls Sage, so any thread may."""
