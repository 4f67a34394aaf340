"""What the designs find in a given time, on all cores."""

from measuring import report, timed

from sage_hqc import design_array_codes, smallest_array_code

# With three points, by girth: the first number of slopes, and the block sizes that a search of the
# prime fields or of Z/N alone gives.
KNOWN = {
    8: (4, [11, 13, 19, 29, 29, 31, 37, 43, 59]),
    10: (4, [37, 61, 91, 133, 181, 241]),
    12: (4, [73, 151, 271]),
}


def best_codes():
    """the sizes of Tanner's code, with d = 20, and of 10GBASE-T, with d = 14"""
    for arguments, dimension in (((31, 3, 5, 10), 0), ((64, 6, 32, 120), 1723)):
        seconds, table = timed(lambda: design_array_codes(*arguments, dimension=dimension))  # noqa: B023
        best = table[0]
        report(f"[{best.length}, {best.dimension}]", seconds, f"{best.lower} <= d <= {best.upper}")


def shortest_codes():
    """the least block size found for three points, in at most 10 s"""
    for girth, (first, sizes) in KNOWN.items():
        for L, known in enumerate(sizes, first):
            seconds, B = timed(lambda: smallest_array_code(3, L, 10, girth=girth))  # noqa: B023
            report(
                f"girth {girth}, {L} slopes", seconds, f"{B.length() // L} against {known}", str(B)
            )
