"""The sparse binary matrix, and Sage's matrices to and from it."""
