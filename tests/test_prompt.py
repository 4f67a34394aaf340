"""The prompt of ``make sage``, in a real terminal, and the kernel of the notebooks."""

import os
import shutil
import sys
from pathlib import Path

import nbformat
import pexpect
from nbclient import NotebookClient

SCRIPTS = Path(__file__).parent.parent / "scripts"
SESSION = {
    "1/3 + 1/6": "1/2",
    "12.factor()": "2^2 * 3",
    "parent(0.5)": "Real Field with 53 bits of precision",
    "codes.ReedSolomonCode(GF(7), 6, 2)": "[6, 2, 5] Reed-Solomon Code over GF(7)",
    "sqrt(2)^2 + cos(pi)": "1",
    "((x + var('y'))^2).expand()": "x^2 + 2*x*y + y^2",
    "KautzSingletonCode(codes.ReedSolomonCode(GF(5), 4, 2)).rate()": "8/25",
}


def test_the_terminal_is_a_sage_prompt(tmp_path):
    folder = Path(sys.executable).parent
    path = f"{folder}{os.pathsep}{os.defpath}"
    environment = os.environ | {
        "PATH": path if (folder / "sage").exists() else os.defpath,
        "PYTHONPATH": os.pathsep.join(filter(None, sys.path)),
        "SAGE_STARTUP_FILE": str(SCRIPTS / "sage_globals.py"),
        "DOT_SAGE": str(tmp_path),
        "TERM": "dumb",
    }
    program = shutil.which("sage", path=path)
    options = {"env": environment, "cwd": tmp_path, "encoding": "utf-8", "timeout": 120}
    with pexpect.spawn(program, ["--simple-prompt"], dimensions=(50, 200), **options) as terminal:
        terminal.expect_exact("sage: ")
        terminal.sendline("from sage_hqc import *")
        for line, answer in SESSION.items():
            terminal.sendline(f"print('<' + str({line}) + '>' * 2)")
            terminal.expect(r"<([^<\n]*)>>")
            assert terminal.match[1] == answer


def test_the_kernel_is_a_sage_prompt(tmp_path, monkeypatch):
    monkeypatch.setenv("JUPYTER_PATH", str(SCRIPTS))
    cells = [nbformat.v4.new_code_cell(line) for line in ["from sage_hqc import *", *SESSION]]
    notebook = nbformat.v4.new_notebook(cells=cells)
    resources = {"metadata": {"path": tmp_path}}
    NotebookClient(notebook, kernel_name="sagemath", timeout=120, resources=resources).execute()
    answers = [cell.outputs[0].data["text/plain"] for cell in notebook.cells[1:]]
    assert answers == list(SESSION.values())
