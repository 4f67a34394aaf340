"""Files in many forms. SAGE_HQC_INPUTS names a folder with real/SOURCES.tsv and small/."""

import csv
import hashlib
import os
from pathlib import Path

import numpy as np
import pytest

from sage_hqc import read_code

FOLDER = Path(os.environ.get("SAGE_HQC_INPUTS", ""))
if not (FOLDER / "real" / "SOURCES.tsv").exists():
    pytest.skip("SAGE_HQC_INPUTS is not set", allow_module_level=True)
SMALL = FOLDER / "small"
SOURCES = list(
    csv.DictReader((FOLDER / "real" / "SOURCES.tsv").read_text().splitlines(), delimiter="\t")
)
pytestmark = pytest.mark.filterwarnings("error::UserWarning")

# The arguments that a small file needs, and how it is refused or doubted without them.
NEEDS = {
    "table_left.txt": ({"block_size": 8, "direction": "left"}, "block_size"),
    "rows.txt": ({"format": "rows"}, 'format="rows"'),
    "pairs.csv": ({"format": "pairs"}, 'format="pairs"'),
    "two_matrices.txt": ({"name": "H"}, "G, H"),
    "tall.txt": ({"transpose": True}, "transpose=True"),
    "generator.txt": ({"generator": True}, "generator=True"),
    "table_small_shifts.txt": ({"block_size": 3}, "block_size"),
    "table_small_shifts_first.txt": ({"block_size": 3}, "block_size"),
    "ternary.mtx": (None, r"GF\(3\)"),
    "nonbinary.alist": (None, "not binary"),
    "numpy_cut.txt": (None, "left entries out"),
}
# Checks, columns and ones of those that hold another matrix than table_bare.txt.
OTHERS = {
    "generator.txt": (3, 7, 12),
    "table_small_shifts.txt": (6, 9, 18),
    "table_small_shifts_first.txt": (9, 9, 27),
    "table_several.txt": (16, 24, 48),
}


@pytest.mark.parametrize("source", SOURCES, ids=lambda source: source["file"])
def test_a_real_file(source):
    path = FOLDER / "real" / source["file"]
    pairs = (argument.split("=") for argument in source["arguments"].split())
    options = {key: int(value) if value.isdigit() else value for key, value in pairs}
    if source["checks"] == "refuse":
        with pytest.raises(ValueError, match="not binary"):
            read_code(path, **options)
        return
    B = read_code(path, **options)
    H = B.parity_check_matrix(sparse=True)
    rows = [0] * H.nrows()
    for i, j in H.dict():
        rows[i] |= 1 << j
    found = [*H.dimensions(), len(H.dict()), B.dimension()]
    assert found == [int(source[name]) for name in ("checks", "N", "ones", "K")]
    assert hashlib.sha256(repr(rows).encode()).hexdigest()[:16] == source["digest"]


@pytest.mark.parametrize("name", sorted(path.name for path in SMALL.iterdir()))
def test_a_small_file(name):
    usual = ({"block_size": 8}, "block_size") if name.startswith("table_") else ({}, None)
    options, cause = NEEDS.get(name, usual)
    if cause:
        with pytest.raises((ValueError, UserWarning), match=cause):
            read_code(SMALL / name)
    if options is None:
        return
    H = read_code(SMALL / name, **options).parity_check_matrix()
    if name in OTHERS:
        assert (*H.dimensions(), len(H.dict())) == OTHERS[name]
        return
    table = np.loadtxt(SMALL / "table_bare.txt", int)
    assert set(H.dict()) == {
        (8 * j + i, 8 * k + (i + s) % 8)
        for (j, k), s in np.ndenumerate(table)
        for i in range(8)
        if s >= 0
    }
