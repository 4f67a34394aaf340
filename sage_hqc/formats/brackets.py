"""Rows from a matrix that is written with brackets, as in Python, JSON, MATLAB, C, Magma or GAP."""

import re
from dataclasses import dataclass, field

from .text import Line

DEEPEST = 16

_BRACKET = re.compile(r"([\[\](){}])")
_CLOSING = {"[": "]", "(": ")", "{": "}"}
_FIELD_NAME = re.compile(r"\b(?:GF|FiniteField|GaloisField|Z|Zmod|Integers) ?\( ?(\d[^()]{0,40})\)")
# GAP's zero and one, then what only names a type. The field has become an @.
_SPELLINGS = (
    (re.compile(r"\b0 ?\* ?@"), "0"),
    (re.compile(r"One\(@\)"), "@"),
    (re.compile(r"@\^0"), "1"),
    (re.compile(r"@ ?\*|\* ?@|\bdtype ?= ?[\w.'\"<|]{1,40}"), " "),
    (re.compile(r"@"), "1"),
)
_FIRST_ARGUMENT = re.compile(r"\( ?@ ?,")
_RULE = re.compile(r"[\s|+=-]*")


@dataclass
class _Group:
    """What stands between two brackets: pieces of lines, and inner groups, in order."""

    start: Line
    bracket: str = ""
    items: list["Line | _Group"] = field(default_factory=list)

    def groups(self) -> list["_Group"]:
        return [item for item in self.items if isinstance(item, _Group)]

    def pieces(self) -> list[Line]:
        return [item for item in self.items if isinstance(item, Line)]


def has_brackets(lines: list[Line]) -> bool:
    return any(_BRACKET.search(line.text) for line in lines)


def _plain_text(line: Line) -> str:
    for match in _FIELD_NAME.finditer(line.text):
        if match[1].strip() != "2":
            raise line.error(f"the matrix is not binary: it is over {match[0]}")
    text = _FIRST_ARGUMENT.sub("(", _FIELD_NAME.sub("@", line.text))
    for pattern, replacement in _SPELLINGS:
        text = pattern.sub(replacement, text)
    return text


def _tree(lines: list[Line]) -> _Group:
    stack = [_Group(lines[0])]
    for line in lines:
        text, end = _plain_text(line), 0
        for match in _BRACKET.finditer(text + "("):
            if (piece := text[end : match.start()]).strip(", \t"):
                stack[-1].items.append(Line(line.number, piece))
            if (end := match.end()) > len(text):
                break
            if match[0] in _CLOSING:
                if len(stack) > DEEPEST:
                    raise line.error(f"brackets are nested more than {DEEPEST} deep")
                stack.append(_Group(line, match[0]))
                stack[-2].items.append(stack[-1])
            elif len(stack) > 1 and _CLOSING[stack[-1].bracket] == match[0]:
                stack.pop()
            else:
                raise line.error(f"the bracket {match[0]} closes nothing")
    if len(stack) > 1:
        raise stack[-1].start.error(f"the bracket {stack[-1].bracket} is never closed")
    return stack[0]


def _row(group: _Group) -> Line:
    """Join a row, however it is wrapped. An inner list is a cell with several shifts."""
    cells = []
    for item in group.items:
        if isinstance(item, Line):
            cells.append(item.text.strip(", \t"))
        elif item.groups():
            raise item.start.error("the brackets are nested too deep for a matrix")
        else:
            cells.append(
                ("&".join(f for piece in item.pieces() for f in piece.fields) or "-") + "&"
            )
    return Line(group.start.number, " ".join(" ".join(cells).replace(",", " ").split()))


def _flat_rows(group: _Group) -> list[Line]:
    """As in MATLAB, a semicolon or a line break ends a row, unless the line ends in dots."""
    rows: list[Line] = []
    pending: list[str] = []
    for piece in group.pieces():
        text = piece.text.rstrip()
        pending.append(text.removesuffix("..."))
        if not text.endswith("..."):
            parts = " ".join(pending).replace(",", " ").split(";")
            rows += [Line(piece.number, " ".join(part.split())) for part in parts if part.strip()]
            pending = []
    is_list = all(len(row.fields) == 1 == len(row.text) for row in rows)
    return [_row(group)] if is_list and ";" not in _row(group).text else rows


def _reshaped(group: _Group, sizes: list[int]) -> list[Line]:
    row = _row(group)
    # One number counts the rows in Sage and the columns in Magma.
    height, width = sizes if len(sizes) == 2 else (sizes[0], sizes[0])
    if len(sizes) > 2 or width < 1 or height * width != len(row.fields):
        raise row.error(f"{len(row.fields)} entries need their numbers of rows and columns")
    return [
        Line(row.number, " ".join(row.fields[i : i + width]))
        for i in range(0, height * width, width)
    ]


def _matrices(group: _Group, sizes: list[int]) -> list[list[Line]]:
    inner = group.groups()
    if not inner:
        return [_reshaped(group, sizes) if sizes else _flat_rows(group)]
    loose = [(piece, f) for piece in group.pieces() for f in piece.fields if not f[0].isalpha()]
    if group.bracket == "(" and len(inner) == 1 and all(f.isdecimal() for _, f in loose):
        return _matrices(inner[0], [int(f[:18]) for _, f in loose])
    if loose or any(re.search(r"'|\b[Tt]ranspose", piece.text) for piece in group.pieces()):
        piece, text = loose[0] if loose else (group.start, "a transposition")
        raise piece.error(f"{text[:20]!r} stands outside the rows, and nothing is evaluated")
    if not group.bracket and len(inner) == 1:
        return _matrices(inner[0], [])
    if not group.bracket and any(_is_matrix(each) for each in inner):
        return [rows for each in inner for rows in _matrices(each, [])]
    rows = [row for row in map(_row, inner) if not (row.text and _RULE.fullmatch(row.text))]
    if sizes and sizes[0] != len(rows):
        raise group.start.error(f"there are {len(rows)} rows, not {sizes[0]}")
    return [rows]


def _is_matrix(group: _Group) -> bool:
    """Tell a whole matrix from one row of a matrix that has no outer brackets."""
    if group.groups():
        return not any(piece.fields for piece in group.pieces()) or group.bracket == "("
    return any(";" in piece.text for piece in group.pieces())


def bracketed_matrices(lines: list[Line]) -> list[list[Line]]:
    """Return the rows of each matrix in these lines, with single spaces between the cells."""
    return _matrices(_tree(lines), [])
