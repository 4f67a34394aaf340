"""What follows from theorems, with no search for words."""
