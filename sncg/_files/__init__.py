"""Networks on disk."""

from .preview import preview_network
from .read import read_network
from .write import write_network

__all__ = ["preview_network", "read_network", "write_network"]
