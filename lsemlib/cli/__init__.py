"""The ``lsemlib`` command."""

import sys
import warnings
from collections.abc import Sequence

from .arguments import build_parser
from .order import run


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command and return its exit status."""
    options = build_parser().parse_args(arguments)
    with warnings.catch_warnings():
        warnings.simplefilter("default", UserWarning)
        warnings.showwarning = lambda text, *_, **__: print(f"warning: {text}", file=sys.stderr)
        try:
            run(options)
        except (ValueError, TypeError, OSError, ImportError) as error:
            print(f"lsemlib: {error}", file=sys.stderr)
            return 1
        except KeyboardInterrupt:
            return 130
    return 0
