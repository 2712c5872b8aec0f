"""Released import paths whose code now lives elsewhere."""

import sys
from collections.abc import Callable
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any

MOVED = {
    "book.claims": ["book.evidence.claims"],
    "book.claims_table": ["book.site.claims_table"],
    "book.estimates": ["book.evidence.estimates"],
    "book.example": ["book.examples.valley"],
    "book.example_file": ["book.examples.gauge_file"],
    "book.example_folder": ["book.examples.gauge_folder"],
    "book.extension": ["book.site.extension"],
    "book.intervals": ["book.evidence.intervals"],
    "book.pairs": ["book.site.pairs"],
    "book.plain": ["book.site.plain", "book.site.folders"],
    "book.river_study": ["book.contests.river_study"],
    "book.timing": ["book.contests.timing"],
    "book.views": ["book.contests.views"],
    "checks": ["samples.checks"],
    "consensus": ["orders.consensus"],
    "departures": ["studies.departures"],
    "downloads": ["rivers.downloads"],
    "ease": ["orders.ease"],
    "evaluation": ["studies.scores"],
    "margins": ["samples.ranks", "estimators"],
    "output_files": ["tables.output_files"],
    "persistence": ["samples.persistence"],
    "prepared": ["samples.prepared"],
    "ranks": ["samples.ranks"],
    "result": ["orders.result"],
    "rivals": ["orders.kluppelberg_krali", "orders.lingam"],
    "scaling": ["orders.scaling"],
    "search": ["orders.scaling_search"],
    "series": ["samples.series"],
    "spreadsheet": ["tables.output_files"],
    "stability": ["studies.stability"],
    "tables.places": ["cli.places"],
    "tables.spreadsheet": ["tables.output_files"],
    "time_steps": ["samples.time_steps"],
}


class _Importer(MetaPathFinder, Loader):
    """Serve an old path with the module that took its place, or with the parts of a split one."""

    def find_spec(self, name: str, path: Any = None, target: Any = None) -> ModuleSpec | None:
        return ModuleSpec(name, self) if _homes(name) else None

    def exec_module(self, module: ModuleType) -> None:
        homes = [import_module(home) for home in _homes(module.__name__)]
        if len(homes) == 1:
            sys.modules[module.__name__] = homes[0]
            return
        for home in homes:
            vars(module).update({k: v for k, v in vars(home).items() if not k.startswith("__")})


def install() -> None:
    sys.meta_path.append(_Importer())


def attributes_of(package: str) -> Callable[[str], ModuleType]:
    """Make a ``__getattr__`` that finds ``lsemlib.scaling`` and its like after a bare import."""

    def find(name: str) -> ModuleType:
        if not _homes(f"{package}.{name}"):
            raise AttributeError(f"module {package!r} has no attribute {name!r}")
        return import_module(f"{package}.{name}")

    return find


def _homes(name: str) -> list[str]:
    package, _, module = name.partition(".")
    return [f"lsemlib.{home}" for home in MOVED.get(module, [])] if package == "lsemlib" else []
