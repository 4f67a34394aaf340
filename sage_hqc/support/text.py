"""The text of a file, however an editor saved it."""

import codecs
import re

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# What word processors and spreadsheets put in the place of plain characters.
_PLAIN = {0x2212: "-", 0x2013: "-", 0x2014: "-", 0xFEFF: "", 0x200B: "", 0x201C: '"', 0x201D: '"'}


def decode(data: bytes) -> str:
    """Decode by the byte-order mark or the zero bytes, else as UTF-8, else as a code page."""
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    if encoding is None and data.count(0) > len(data) // 4:
        encoding = "utf-16-le" if data[1::2].count(0) > data[::2].count(0) else "utf-16-be"
    if encoding is not None:
        text = data.decode(encoding, errors="replace")
    else:
        try:
            text = data.decode("utf-8")
        except UnicodeDecodeError:
            # Numbers are ASCII in every code page, and the rest is comment.
            text = data.decode("cp1252", errors="replace")
    # Not splitlines(), which also breaks at characters that a comment may hold.
    return re.sub(r"\r\n?", "\n", text.translate(_PLAIN).rstrip("\x1a"))
