"""What OPALE and AGATE share: their syntax, and their search through addressed rules."""
