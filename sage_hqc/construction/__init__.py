"""The two constructions of the paper, from a q-ary code to a binary one."""
