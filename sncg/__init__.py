"""The social network creation game."""

__version__ = "0.1.0"
