"""Tables of any origin: what their rows and columns mean."""
