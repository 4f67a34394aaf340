"""The compiled part, in C++17. It knows bits and permutations, not Sage."""
