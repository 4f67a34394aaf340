"""Public parity-check files. SAGE_HQC_MATRICES names a folder of them, with their SOURCES.tsv."""

import csv
import os
from pathlib import Path

import numpy as np
import pytest
import scipy.io

from sage_hqc import lifting_degrees, read_code

FOLDER = Path(os.environ.get("SAGE_HQC_MATRICES", ""))
if not (FOLDER / "SOURCES.tsv").exists():
    pytest.skip("SAGE_HQC_MATRICES is not set", allow_module_level=True)
SOURCES = list(csv.DictReader((FOLDER / "SOURCES.tsv").read_text().splitlines(), delimiter="\t"))
pytestmark = pytest.mark.filterwarnings("ignore:.*puncturing line")


def ones_by_the_definition(path, quirks):
    if path.suffix == ".mmx":
        entries = scipy.io.mmread(path)
        return set(zip(entries.row.tolist(), entries.col.tolist()))
    lines = [line.split() for line in path.read_text().splitlines() if not line.startswith("#")]
    header, *lines = ([int(x) for x in line] for line in lines if line)
    if path.suffix == ".qc":
        _, height, Z = header
        return {
            (j * Z + i, k * Z + (i + s) % Z)
            for (j, k), s in np.ndenumerate(lines[:height])
            for i in range(Z if s >= 0 else 0)
        }
    columns = lines[1 if "stripped" in quirks else 3 :][: header[0]]
    ones = {(i - 1, j) for j, column in enumerate(columns) for i in column if i}
    return {(j, i) for i, j in ones} if "transposed" in quirks else ones


@pytest.mark.parametrize("source", SOURCES, ids=lambda source: source["file"])
def test_a_real_file(source):
    path = FOLDER / source["file"]
    B = read_code(path, transpose=True if "transposed" in source["quirks"] else None)
    H = B.parity_check_matrix(sparse=True)
    assert set(H.dict()) == ones_by_the_definition(path, source["quirks"])
    found = [H.nrows(), H.ncols(), len(H.dict()), B.dimension(), B.girth()]
    assert found == [int(source[name]) for name in ("checks", "N", "ones", "K", "girth")]
    if source["d"]:
        assert B.minimum_distance() == int(source["d"])


@pytest.mark.parametrize(
    ("name", "size"),
    [
        ("Alist_N155_M93.txt", 31),
        ("CCSDS_N128_K64.alist", 16),
        ("LDPC_N49_K24.alist", 7),
        ("LDPC_N121_K60.alist", 11),
        ("wimax_576_0.5.alist", 24),
        ("AR4JA_4096_8192.qc", 512),
        ("NR_2_0_4.qc", 4),
        ("MACKAY_504_1008.alist", None),
    ],
)
def test_the_circulants_of_the_standards_are_found(name, size):
    H = read_code(FOLDER / name).parity_check_matrix(sparse=True)
    assert lifting_degrees(H) == ((size,) if size else ())
