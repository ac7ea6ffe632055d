"""The site: the README, the manual, the notebooks and the docstrings. `make docs` builds it."""

import re
import shutil
from pathlib import Path

from sphinx.application import Sphinx

import pfsp_rs

project, release, html_title = "pfsp-rs", pfsp_rs.__version__, "pfsp-rs"
copyright = "The pfsp-rs contributors"
extensions = ["myst_nb", "sphinx.ext.autodoc", "sphinx.ext.napoleon"]
html_theme = "furo"
html_static_path = html_css_files = ["site.css"]
html_copy_source = False

# The source is the whole repository, so that a link means the same there and on the site.
root_doc = "README"
include_patterns = ["README.md", "docs/**", "notebooks/*.ipynb"]
exclude_patterns = [".*", "build", "dist", "target"]
myst_heading_anchors = 3
nb_execution_mode = "off"

default_role = "literal"
autodoc_default_options = {"members": True, "undoc-members": True}
autodoc_member_order = "bysource"
autodoc_preserve_defaults = True
# A dataclass would show the types of its attributes as those of its arguments, which take more.
autodoc_typehints = "none"
smartquotes = False


def _add_contents(app: Sphinx, name: str, source: list[str]) -> None:
    """The README's tables of pages are the site's navigation."""
    if name != root_doc:
        return
    for caption, folder in (("Manual", "docs"), ("Notebooks", "notebooks")):
        pages = re.findall(rf"^\| \[[^]]+\]\(({folder}/[^)]+)\)", source[0], re.MULTILINE)
        tree = ["```{toctree}", ":hidden:", f":caption: {caption}", *pages, "```"]
        source[0] += "\n" + "\n".join(tree)


def _add_index(app: Sphinx, error: Exception | None) -> None:
    if error is None:
        shutil.copy(Path(app.outdir, f"{root_doc}.html"), Path(app.outdir, "index.html"))


def setup(app: Sphinx) -> None:
    app.connect("source-read", _add_contents)
    app.connect("build-finished", _add_index)
