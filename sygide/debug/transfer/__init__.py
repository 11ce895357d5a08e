"""List transfer, seen: where a rule puts the trees that its schema does not name."""
