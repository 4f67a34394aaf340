"""The table in the manual. Its rows for q = 17 take too long to compute again here."""

import csv
from pathlib import Path

import reference

from sage_hqc import parameter_table

TEXT = (Path(__file__).parent.parent / "doc" / "table.csv").read_text()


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
