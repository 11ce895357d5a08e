"""OPALE: text to trees (manual, chapter 2)."""
