"""A list of rows that prints as text, HTML, LaTeX and CSV."""

import csv
import html
import io
from collections.abc import Iterable, Iterator
from typing import Any

from sage.structure.sage_object import SageObject

from .files import as_path, write_atomically


class Tabular(SageObject):
    """Subclasses name their columns and turn a row into cells."""

    _headings: tuple[str, ...]
    _fields: tuple[str, ...]

    def __init__(self, rows: Iterable[Any]) -> None:
        self._rows = tuple(rows)

    def _cells(self, row: Any) -> tuple[str, ...]:
        raise NotImplementedError

    def _title(self) -> str:
        return ""

    def _record(self, row: Any) -> tuple[Any, ...]:
        return tuple(getattr(row, field) for field in self._fields)

    def __len__(self) -> int:
        return len(self._rows)

    def __iter__(self) -> Iterator[Any]:
        return iter(self._rows)

    def __getitem__(self, index: Any) -> Any:
        return self._rows[index]

    def __eq__(self, other: object) -> bool:
        return type(other) is type(self) and self._rows == other._rows

    def __hash__(self) -> int:
        return hash(self._rows)

    def _repr_(self) -> str:
        lines = [self._headings, *map(self._cells, self._rows)]
        widths = [max(map(len, column)) for column in zip(*lines)]
        lines.insert(1, tuple("-" * width for width in widths))
        texts = ("  ".join(map(str.ljust, line, widths)).rstrip() for line in lines)
        return "\n".join(filter(None, [self._title(), *texts]))

    def _repr_html_(self) -> str:
        def line(tag: str, cells: Iterable[str]) -> str:
            parts = (
                f'<{tag} style="text-align: left">{html.escape(cell)}</{tag}>' for cell in cells
            )
            return f"<tr>{''.join(parts)}</tr>"

        body = "\n".join(line("td", self._cells(row)) for row in self._rows)
        head = line("th", self._headings)
        caption = f"<caption>{html.escape(self._title())}</caption>\n" if self._title() else ""
        return f"<table>\n{caption}<thead>{head}</thead>\n<tbody>\n{body}\n</tbody>\n</table>"

    def _latex_(self) -> str:
        # An array, not a tabular, since Sage's LaTeX is always set as mathematics.
        def line(cells: Iterable[str]) -> str:
            texts = (cell if "_" in cell else rf"\text{{{cell}}}" for cell in cells)
            return " & ".join(texts) + r" \\"

        lines = [line(self._headings) + r" \hline", *(line(self._cells(row)) for row in self._rows)]
        return "\n".join(
            [rf"\begin{{array}}{{{'l' * len(self._headings)}}}", *lines, r"\end{array}"]
        )

    def to_csv(self, path: Any = None) -> str | None:
        r"""
        Write the rows as CSV to ``path``, or without a path return the text.

        EXAMPLES::

            sage: from sage_hqc import parameter_table
            sage: print(parameter_table([3]).to_csv())
            q,n,points,length,dimension,lower,upper
            3,2,0 1,9,4,4,4
            3,3,0 1 2,9,2,6,6
        """
        stream = io.StringIO()
        csv.writer(stream, lineterminator="\n").writerows(
            [self._fields, *map(self._record, self._rows)]
        )
        if path is None:
            return stream.getvalue()
        write_atomically(as_path(path), stream.getvalue())
        return None
