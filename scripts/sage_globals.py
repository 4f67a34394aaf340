# The globals of a full Sage, which passagemath does not load by itself. A docstring here would be
# echoed at the prompt.

# ruff: noqa: F403, I001
try:
    from sage.all_cmdline import *
except ImportError:
    from passagemath_modules import *
    from passagemath_gap import *
    from passagemath_graphs import *
    from passagemath_plot import *
    from sage.all__sagemath_repl import *
