"""Finding figures in a tree, and transforming it."""
