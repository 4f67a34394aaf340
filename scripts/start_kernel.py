"""
Start Sage's Jupyter kernel in this Python. Jupyter finds it with JUPYTER_PATH set to this folder.

The kernel imports sage.all_cmdline, which passagemath has only in its full installation.
"""

import runpy
import sys

import sage_globals

sys.modules.setdefault("sage.all_cmdline", sage_globals)
runpy.run_module("sage.repl.ipython_kernel", run_name="__main__")
