"""CETA's metalanguage of transformational grammars (Veillon, Veyrunes and Vauquois, 1967)."""
