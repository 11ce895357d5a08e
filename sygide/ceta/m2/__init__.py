"""CETA's syntax model M2 (1965): binary rules, Cocke's algorithm, and the interpretation."""
