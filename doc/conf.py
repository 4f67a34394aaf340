"""Sphinx settings for the manual."""

from importlib.metadata import version as installed_version
from typing import ClassVar

from pygments.lexer import RegexLexer, bygroups, using
from pygments.lexers import PythonLexer
from pygments.token import Generic, Text

project = "sage-hqc"
author = "the sage-hqc developers"
version = release = installed_version("sage-hqc")

extensions = ["sphinx.ext.autodoc", "sphinx.ext.mathjax"]
html_theme = "furo"
html_title = f"sage-hqc {version}"
html_show_copyright = False

# As in Sage's own docstrings, single backquotes hold mathematics.
default_role = "math"
highlight_language = "sage-session"
add_module_names = False
autodoc_member_order = "bysource"
autodoc_typehints = "none"


class SageSessionLexer(RegexLexer):
    tokens: ClassVar = {
        "root": [
            (r"(sage: |\.\.\.\.: )(.*)(\n)", bygroups(Generic.Prompt, using(PythonLexer), Text)),
            (r".*\n", Generic.Output),
        ]
    }


def skip_what_sage_documents(app, what, name, member, skip, options):
    is_ours = str(getattr(member, "__module__", "")).startswith("sage_hqc")
    return None if is_ours else True


def setup(app):
    app.connect("autodoc-skip-member", skip_what_sage_documents)
    app.add_lexer("sage-session", SageSessionLexer)
