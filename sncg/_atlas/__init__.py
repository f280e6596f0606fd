"""Exact answers for small n, by trying every connected graph."""
