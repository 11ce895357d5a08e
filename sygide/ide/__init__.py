"""The terminal IDE."""
