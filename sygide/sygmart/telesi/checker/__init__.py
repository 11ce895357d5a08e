"""Resolves the names of a TELESI file, and works out its automatic lists."""
