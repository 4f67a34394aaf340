"""What a format is given, what it returns, and how it describes itself."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property
from typing import NamedTuple, TypeVar

from ..binary.incidence import Incidence
from ..symbolic.terms import Terms
from .text import FormatError, Line, text_of, uncommented_lines

Named = TypeVar("Named")
Renderer = Callable[[Callable[[], Incidence], Callable[[], Terms]], str | bytes]


@dataclass
class Document:
    """The bytes of a file, with the user's arguments that bear on reading it."""

    data: bytes
    block_size: int | None = None
    direction: str = "right"
    name: str | None = None

    @cached_property
    def text(self) -> str:
        return text_of(self.data)

    @cached_property
    def lines(self) -> list[Line]:
        return uncommented_lines(self.text)

    @cached_property
    def numeric(self) -> list[Line]:
        """The lines with fields, from the first that holds only integers after a title."""
        lines = [line for line in self.lines if line.fields]
        start = next((i for i, line in enumerate(lines) if line.is_integers()), len(lines))
        titles = (re.search(r"[^\W\d]|[=*-]{3}", line.text) for line in lines[:start])
        return lines[start:] if all(titles) else []

    def text_before(self, line: Line) -> str:
        return " ".join(self.text.split("\n", line.number - 1)[: line.number - 1])

    def choose(self, matrices: Mapping[str, Named]) -> tuple[str, Named]:
        """Return the matrix that the user named, or the only one."""
        listed = ", ".join(list(matrices)[:20]) or "none with a name"
        if self.name is not None and self.name not in matrices:
            raise FormatError(
                None, f"there is no matrix named {self.name!r}; the file has {listed}"
            )
        if not matrices:
            raise FormatError(None, "the file holds no matrix")
        if self.name is None and len(matrices) > 1:
            example = "H" if "H" in matrices else next(iter(matrices))
            raise FormatError(
                None, f'the file holds several matrices: {listed}; pick one, as in name="{example}"'
            )
        name = next(iter(matrices)) if self.name is None else self.name
        return name, matrices[name]


class Reading(NamedTuple):
    """A matrix, what the file calls it, and a warning if there is one."""

    matrix: Incidence | Terms
    name: str = ""
    title: str = ""
    warning: str = ""


class Likeness(IntEnum):
    """How far the start of a file speaks for a format. Only parsing shows whether it fits."""

    NONE = 0
    POSSIBLE = 1
    USUAL = 2
    LIKELY = 3
    SIGNED = 4


class Format(NamedTuple):
    """
    ``parse`` reads the whole file or raises ``FormatError``.

    ``render`` is handed functions for H and for its first polynomial level.
    ``advice`` may name an
    argument with which a file that nothing fits would fit this format.
    """

    name: str
    suffixes: tuple[str, ...]
    likeness: Callable[[Document], Likeness]
    parse: Callable[[Document], Reading]
    render: Renderer | None
    advice: Callable[[Document], str] = lambda document: ""


def signed_by(*signatures: bytes) -> Callable[[Document], Likeness]:
    return lambda document: (
        Likeness.SIGNED if document.data.startswith(signatures) else Likeness.NONE
    )
