"""The entry point of ``sage-hqc`` and ``python -m sage_hqc``."""

import sys

from .commands.main import main

__all__ = ["main"]

if __name__ == "__main__":
    sys.exit(main())
