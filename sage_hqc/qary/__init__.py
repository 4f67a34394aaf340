"""The q-ary side: fields, evaluation codes, and the sources of the constructions."""
