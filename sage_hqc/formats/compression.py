"""Expand compressed data, within a limit that is checked before any of it is kept."""

import gzip
import io
import zlib

from .text import FormatError

EXPANDED_LIMIT = 2**29
_CHUNK = 2**20
# A file that was packed twice by mistake still opens; one that unpacks to itself does not.
_MOST_LAYERS = 3


def check_expanded_size(size: int) -> None:
    if size > EXPANDED_LIMIT:
        raise FormatError(None, f"the file expands past the limit of 2^29 = {EXPANDED_LIMIT} bytes")


def without_gzip(data: bytes) -> bytes:
    for _ in range(_MOST_LAYERS):
        if not data.startswith(b"\x1f\x8b"):
            break
        try:
            with gzip.GzipFile(fileobj=io.BytesIO(data)) as stream:
                while stream.read(_CHUNK):
                    check_expanded_size(stream.tell())
                stream.seek(0)
                data = stream.read()
        except (OSError, EOFError, zlib.error) as error:
            raise FormatError(None, f"the gzip data is damaged or cut short: {error}") from None
    return data


def inflated_size(data: bytes | memoryview, before: int) -> int:
    """Add the expanded size of a zlib stream to a running total."""
    stream, total = zlib.decompressobj(), before
    for start in range(0, len(data), _CHUNK // 1024):
        # Deflate expands at most 1032-fold.
        total += len(stream.decompress(data[start : start + _CHUNK // 1024]))
        check_expanded_size(total)
    return total
