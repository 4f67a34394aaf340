"""
A checkpoint file, with one JSON object per line.

The first line names the format and its version. Others are only appended, so a run that is killed
loses at most half a line.
"""

import json
import os
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

from .files import write_atomically
from .text import decode

Record = TypeVar("Record")


def _parsed(line: str) -> Any:
    try:
        return json.loads(line)
    except (ValueError, RecursionError):
        return None


class Journal:
    """``header`` has the format, the version, and all else that must agree."""

    def __init__(self, path: Path | None, header: dict[str, Any], kind: str) -> None:
        self.path, self._header, self._kind = path, header, kind

    def load(self, read: Callable[[Any], Record]) -> list[Record]:
        """Return the records, or start the file. ``read`` raises an error on a damaged one."""
        path = self.path
        if path is None:
            return []
        if not (path.exists() and path.stat().st_size):
            write_atomically(path, json.dumps(self._header) + "\n")
            return []
        data = path.read_bytes()
        text = decode(data)
        lines = [(at, line) for at, line in enumerate(text.split("\n"), 1) if line.strip()]
        self._check_header(_parsed(lines[0][1]) if lines else None)
        if not text.endswith("\n") and _parsed(lines[-1][1]) is None:
            lines.pop()
        records = []
        for number, line in lines[1:]:
            try:
                records.append(read(_parsed(line)))
            except (KeyError, TypeError, ValueError):
                raise ValueError(
                    f"{path}, line {number}: this row is damaged; delete the line"
                ) from None
        # New lines are appended in UTF-8, so the file must be in that, and end with a whole line.
        if (tidy := "".join(f"{line}\n" for _, line in lines)).encode() != data:
            write_atomically(path, tidy)
        return records

    def _check_header(self, found: Any) -> None:
        if not isinstance(found, dict) or found.get("format") != self._header["format"]:
            raise ValueError(
                f"{self.path} is not a checkpoint of {self._kind}; choose another file name"
            )
        if found.get("version") != self._header["version"]:
            raise ValueError(
                f"{self.path} has checkpoint version {found.get('version')}; upgrade sage-hqc"
            )
        for key, value in self._header.items():
            if found.get(key) != value:
                raise ValueError(
                    f"{self.path} is the checkpoint of another {key}; choose another file name"
                )

    def append(self, record: dict[str, Any]) -> None:
        if self.path is not None:
            with self.path.open("a", encoding="utf-8") as stream:
                stream.write(json.dumps(record) + "\n")
                stream.flush()
                os.fsync(stream.fileno())


def integers(*values: Any) -> tuple[int, ...]:
    """Insist that values from a record are integers."""
    if any(type(value) is not int for value in values):
        raise TypeError
    return values
