"""Networks and runs on disk."""

from sncg._files.read import read_network
from sncg._files.runs import load_run
from sncg._files.write import write_network

__all__ = ["load_run", "read_network", "write_network"]
