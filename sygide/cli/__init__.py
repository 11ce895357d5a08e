"""The `sygide` command."""
