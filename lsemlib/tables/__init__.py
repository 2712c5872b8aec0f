"""Reading tables as people and agencies really save them, and writing results safely.

A file passes once through four stages, each of which may add notes to one report:

1. bytes to cells, in `formats` and `cells`;
2. cells to a header and a body, in `layout`, `headers` and `columns`;
3. a role for each column, in `roles`, with `calendar` for the time;
4. the table, in `table`, `stations` and `gaps`.
"""

from .cells import TableWarning
from .reader import read_table

__all__ = ["TableWarning", "read_table"]
