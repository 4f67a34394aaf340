"""Polynomial matrices over GF(2)[x_1, ..., x_K], and the binary matrices that they stand for."""
