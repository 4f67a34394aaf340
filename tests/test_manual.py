"""The tables in the manual. Some rows take too long to compute again here."""

import csv
from pathlib import Path

import pytest
import reference
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.finite_rings.integer_mod_ring import IntegerModRing

from sage_hqc import ArrayCode, parameter_table

DOC = Path(__file__).parent.parent / "doc"
TEXT = (DOC / "table.csv").read_text()
DESIGNS = list(csv.DictReader((DOC / "designs.csv").read_text().splitlines()))


def test_the_table_is_exact_and_agrees_with_a_separate_program():
    rows = list(csv.DictReader(TEXT.splitlines()))
    assert all(row["lower"] == row["upper"] for row in rows)
    listed = {
        (
            int(row["q"]),
            tuple(map(int, row["points"].split())),
            int(row["dimension"]),
            int(row["lower"]),
        )
        for row in rows
    }
    assert listed >= set(reference.known_distances(17))


def test_the_table_is_what_its_command_prints():
    assert TEXT.startswith(parameter_table([3, 4, 5, 7, 8, 9, 11, 13, 16]).to_csv())


@pytest.mark.parametrize("row", DESIGNS, ids=lambda row: f"{row['ring']} [{row['N']}, {row['K']}]")
def test_a_listed_design_is_what_it_says(row):
    kind, order = row["ring"].rstrip(")").split("(")
    R = {"GF": GF, "Zmod": IntegerModRing}[kind](int(order))
    elements = reference.elements(R) if kind == "GF" else list(R)
    B = ArrayCode(
        R, *([elements[int(i)] for i in row[key].split()] for key in ("points", "slopes"))
    )
    found = (B.length(), B.length() - B.parity_check_matrix().rank(), B.tanner_graph().girth())
    assert found == (int(row["N"]), int(row["K"]), int(row["girth"]))
    if B.length() < 2000:
        assert B.minimum_distance() == int(row["d"])
    else:
        lower, upper = B.minimum_distance_bounds(0.5)
        assert lower <= int(row["d"]) <= upper
