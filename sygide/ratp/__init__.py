"""RATP: unification grammars with Horn clauses. NLTK's grammars run on the same engine."""
