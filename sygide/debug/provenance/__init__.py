"""Why this? The rules and dictionary entries that made a point, a value or a word."""
