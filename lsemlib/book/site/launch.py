"""Running a notebook away from the book: what to install, and Binder and Colab.

All of it follows from one setting, ``repository.url`` in ``_config.yml``.
"""

from pathlib import Path
from typing import Any
from urllib.parse import quote, urlsplit

import yaml
from nbformat import NotebookNode
from nbformat.v4 import new_code_cell, new_markdown_cell

from ... import __version__

BRANCH = "notebooks"
"""Where the plain notebooks are published. Those on the main branch hold MyST markup."""

_FROM_A_CLONE = f"""\
**Before you run this notebook**, install `lsemlib` {__version__} or later. \
In a clone of the book's repository, \
`uv run jupyter lab` installs it and starts JupyterLab. With pip, run `pip install ".[lab]"` \
there, and then `jupyter lab`. If the command `notebooks --open` brought you here, all is ready."""
_BY_THE_NEXT_CELL = f"""\
**This notebook needs `lsemlib` {__version__} or later.** The next cell installs it if missing."""


def repository_url(root: Path) -> str:
    """Return the address of the book's repository, or "" if none is set."""
    config = yaml.safe_load((root / "_config.yml").read_text("utf-8"))
    url = (config.get("repository") or {}).get("url") or ""
    if url and (urlsplit(url).scheme != "https" or urlsplit(url).path.strip("/").count("/") < 1):
        raise ValueError(
            f"repository.url in _config.yml is {url!r}. "
            "Write it as https://HOST/OWNER/NAME, or leave it empty."
        )
    return url.rstrip("/").removesuffix(".git")


def opening_cells(url: str) -> list[NotebookNode]:
    """Say what to install, and install it if the address is known."""
    if not url:
        return [new_markdown_cell(_FROM_A_CLONE)]
    # The extra `notebooks` would replace the kernel that is running, and Colab pins its own.
    install = (
        "import importlib.util\n\n"
        'if not importlib.util.find_spec("lsemlib"):\n'
        f'    %pip install --quiet jinja2 "lsemlib[lingam] @ git+{url}@v{__version__}"'
    )
    return [new_markdown_cell(_BY_THE_NEXT_CELL), new_code_cell(install)]


def theme_options(url: str) -> dict[str, Any]:
    """Return the options that give each chapter its launch buttons."""
    buttons = {"binderhub_url": "https://mybinder.org", "notebook_interface": "jupyterlab"}
    if urlsplit(url).hostname == "github.com":
        buttons["colab_url"] = "https://colab.research.google.com"
    return {
        "repository_url": url,
        "repository_provider": _provider(url) or "github",  # see mend_buttons
        "repository_branch": BRANCH,
        "use_repository_button": True,
        "launch_buttons": buttons,
    }


def mend_buttons(buttons: list[dict[str, Any]], url: str) -> None:
    """Correct what the theme makes of a host that it does not know."""
    for button in buttons:
        mend_buttons(button.get("buttons", []), url)
        if button.get("url") == url and not _provider(url):
            button["icon"] = "fab fa-git-alt"
        elif "/v2/git/" in button.get("url", ""):  # Binder ends the address at its first slash
            button["url"] = button["url"].replace(quote(url), quote(url, safe=""))


def write_binder_files(folder: Path, url: str) -> None:
    requirement = f"lsemlib[notebooks] @ git+{url}@v{__version__}\n"
    (folder / "requirements.txt").write_text(requirement, "utf-8")
    (folder / "runtime.txt").write_text("python-3.12\n", "utf-8")


def _provider(url: str) -> str | None:
    host = urlsplit(url).hostname or ""
    return next((name for name in ("github", "gitlab", "bitbucket") if name in host), None)
