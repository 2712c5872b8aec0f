"""Reading tables as people and agencies really save them, and writing results safely.

A file goes from bytes to cells (`formats`, `cells`), to a header and a body (`layout`, `headers`,
`columns`), to a role for each column (`roles`, `calendar`), and to the table (`table`, `stations`,
`codes`, `gaps`). Each stage may add notes to one report.
"""

from .cells import TableWarning
from .reader import read_table

__all__ = ["TableWarning", "read_table"]
