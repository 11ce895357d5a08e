"""NLTK's `.fcfg` and `.cfg` notations, read as RATP's productions and equations."""

from sygide.ratp.nltk.productions import read_grammar

__all__ = ["read_grammar"]
