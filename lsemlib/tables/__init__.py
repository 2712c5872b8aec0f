"""Reading a user's table as people and agencies really save them."""

from .cells import TableWarning
from .reader import read_table

__all__ = ["TableWarning", "read_table"]
