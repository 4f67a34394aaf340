# The globals of a full Sage, which passagemath does not load by itself. A docstring here would be
# echoed at the prompt.

# ruff: noqa: F403, I001
try:
    from sage.all_cmdline import *
except ImportError:
    # The prompt's own globals come first, since they bind Integer to Python's int.
    from sage.all__sagemath_repl import *
    from passagemath_modules import *
    from passagemath_gap import *
    from passagemath_graphs import *
    from passagemath_plot import *
    from passagemath_symbolics import *
    from sage.rings.integer import Integer as Integer
    from sage.rings.real_mpfr import create_RealNumber

    RealNumber = create_RealNumber
    x = SR.var("x")  # noqa: F405
