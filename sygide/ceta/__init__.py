"""CETA's two formalisms: the syntax model M2 (1965), and the metalanguage of transformations (1967)."""
