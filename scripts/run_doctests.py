"""Run Sage's doctester, in this Python, on the package, the manual and the README."""

import importlib.util
import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent


def runner():
    if importlib.util.find_spec("sage.doctest.__main__"):
        return [sys.executable, "-m", "sage.doctest"]
    return [sys.executable, shutil.which("sage-runtests", path=os.defpath)]


def main(names):
    with tempfile.TemporaryDirectory() as scratch:
        # The doctester reads no Markdown, but an indented copy is reStructuredText enough.
        readme = Path(scratch, "readme.rst")
        text = re.sub(r"(?m)^```.*", "", (ROOT / "README.md").read_text())
        readme.write_text("::\n\n" + re.sub(r"(?m)^", "    ", text))
        sources = [*ROOT.glob("sage_hqc/**/*.py"), *ROOT.glob("doc/*.rst"), readme]
        files = [Path(name).resolve() for name in names] or sorted(
            path for path in sources if "sage: " in path.read_text()
        )
        options = ["--environment=sage_globals", "--force-lib", "--optional=sage", "--long", "-p2"]
        return subprocess.call(
            [*runner(), *options, *map(str, files)],
            cwd=scratch,
            env=os.environ | {"PYTHONPATH": str(ROOT / "scripts"), "DOT_SAGE": scratch},
        )


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
