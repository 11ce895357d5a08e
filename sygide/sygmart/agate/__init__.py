"""AGATE: trees to text (manual, chapter 4)."""
