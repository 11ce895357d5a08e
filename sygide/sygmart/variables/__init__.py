"""The language of definitions: `.var` files (manual §1.2)."""
