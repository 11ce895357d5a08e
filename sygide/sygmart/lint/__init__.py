"""Warnings about grammars that compile, but cannot mean what they say."""
