"""What formalisms show besides their trees, and the readings of an input."""
