"""Find the matrices in a text that people typed or pasted, and their rows, whatever the entries."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field

from .brackets import bracketed_matrices, has_brackets
from .document import Document
from .text import FormatError, Line, uncommented_lines

# `H =`, `H :=`, `H:`, `"H":` and C's `static const int H[3][5] =`.
_ASSIGNMENT = re.compile(
    r"""\s*(?:\w{1,40}\s){0,5}?"?([^\W\d][\w.]{0,80})"?(?:\[[^\[\]]{0,40}\]){0,3}\s{0,40}(?::?=|<-|:)"""
)
_JSON_KEY = re.compile(r'[{,]?\s?("[^"\n]{1,80}"\s?:)')
_OCTAVE_NAME = re.compile(r"^# name: (\w+)$", re.MULTILINE)
_LEFT_OUT = re.compile(r"^\s*\.\.\.,?\s*$|\.\.\.,? +[\dTF]|[⋮⋯…]")
_CODE = re.compile(r"\w\([^\[]{0,80}\[")


@dataclass
class Grid:
    """The rows of one matrix, and the lines of words above them."""

    name: str = ""
    titles: list[Line] = field(default_factory=list)
    rows: list[Line] = field(default_factory=list)


def _lines(document: Document) -> list[Line]:
    """Give Octave's names, and the keys of a JSON object, the form of assignments."""
    if re.match(r'\s*\{\s*"', document.text):
        head, _, tail = document.text.rpartition("}")
        return [
            Line(line.number, text)
            for line in uncommented_lines(head.replace("{", " ", 1) + tail)
            for text in _JSON_KEY.sub("\n\\1", line.text).split("\n")
        ]
    text, count = _OCTAVE_NAME.subn(r"\1 =", document.text)
    return uncommented_lines(text) if count else document.lines


def _is_code(line: Line) -> bool:
    opened, closed = (sum(map(line.text.count, brackets)) for brackets in ("([{", ")]}"))
    return opened != closed or bool(_CODE.search(line.text))


def _sections(lines: list[Line], is_title: Callable[[Line], bool]) -> list[Grid]:
    sections = [Grid()]
    for line in lines:
        if _LEFT_OUT.search(line.text) and not is_title(line):
            raise line.error(
                "the printer left entries out, at the dots; save the matrix instead, as with "
                "numpy.savetxt"
            )
        if (match := _ASSIGNMENT.match(line.text)) and match[1] != "dtype":
            rest = Line(line.number, line.text[match.end() :])
            is_scalar = len(rest.fields) == 1 and not re.search(r"[\[({]|[01]{4}", rest.text)
            if is_scalar or (is_title(rest) and not _is_code(rest)):
                sections[-1].titles.append(line)
                continue
            titles = [] if sections[-1].rows else sections[-1].titles
            sections.append(Grid(match[1], [*titles, Line(line.number, match[0])]))
            line = rest
        if sections[-1].rows or (line.text.strip() and (_is_code(line) or not is_title(line))):
            sections[-1].rows += [] if _is_rule(line) else [line]
        elif line.fields:
            sections[-1].titles.append(line)
    return [section for section in sections if section.rows]


def _is_rule(line: Line) -> bool:
    return not line.text.strip(" =*:|+-") and any(sign * 3 in line.text for sign in "=*-")


def find_grid(document: Document, is_title: Callable[[Line], bool]) -> Grid:
    """Return the matrix that the user asks for."""
    grids: dict[str, Grid] = {}
    for section in _sections(_lines(document), is_title):
        bracketed = has_brackets(section.rows)
        for rows in bracketed_matrices(section.rows) if bracketed else [section.rows]:
            if any(row.fields for row in rows):
                is_new = section.name and section.name not in grids
                grids[section.name if is_new else str(len(grids) + 1)] = Grid(
                    section.name, section.titles, rows
                )
    if not grids:
        raise FormatError(
            document.lines[-1].number if document.lines else 1, "the file holds no matrix"
        )
    return document.choose(grids)[1]


def is_worded(line: Line) -> bool:
    """Tell a title from a row of numbers with a typing error, which must not be skipped."""
    is_word = [bool(re.search(r"[^\W\d]", f)) and not _is_value(f) for f in line.fields]
    words, numbers = sum(is_word), is_word.count(False)
    is_phrase = any(is_word[:1]) and len(line.fields[0]) > 1 and not re.search("[,;\t]", line.text)
    return words > numbers or (is_phrase and numbers <= 2)


def _is_value(text: str) -> bool:
    return bool(re.fullmatch(r"(?i)none|null|nan?|inf|[-+]?[\d.]+e[-+]?\d+", text))


def has_row_labels(grid: Grid) -> bool:
    """A header whose first cell is empty announces a column of labels."""
    return bool(
        grid.titles and re.match(r'\s*("")?[,;]|\t', grid.titles[-1].text)
    ) and not re.match(r"\s*[,;]|\t", grid.rows[0].text)
