"""Networks and runs on disk."""

from .read import read_network
from .runs import load_run
from .write import write_network

__all__ = ["load_run", "read_network", "write_network"]
