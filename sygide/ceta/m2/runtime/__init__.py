"""Parsing a sentence, and interpreting its structures."""
