"""TELESI: trees to trees (manual, chapter 3)."""
