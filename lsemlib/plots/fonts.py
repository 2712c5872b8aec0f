"""Fonts for names in any script."""

from collections.abc import Hashable, Iterable
from functools import cache

import matplotlib.pyplot as plt
from matplotlib import font_manager


def families_for(names: Iterable[Hashable]) -> list[str]:
    """List the usual font, and after it installed ones that have the characters which it lacks."""
    usual = font_manager.get_font(font_manager.findfont(font_manager.FontProperties()))
    characters = {ord(c) for name in names for c in str(name) if c.isprintable()}
    lacking = frozenset(characters - usual.get_charmap().keys())
    return [*plt.rcParams["font.family"], *(_covering(lacking) if lacking else ())]


@cache
def _covering(lacking: frozenset[int]) -> list[str]:
    families = []
    # Matplotlib's own list is made once, and misses every font that was installed since.
    for path in sorted(font_manager.findSystemFonts(), key=_upright_first):
        try:
            font = font_manager.get_font(path)
        except (OSError, RuntimeError):  # such as a colour font
            continue
        if found := lacking & font.get_charmap().keys():
            font_manager.fontManager.addfont(path)
            families.append(font.family_name)
            if not (lacking := lacking - found):
                break
    return families


def _upright_first(path: str) -> tuple[bool, str]:
    return any(word in path.lower() for word in ("bold", "italic", "oblique", "serif")), path
