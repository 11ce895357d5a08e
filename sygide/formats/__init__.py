"""Readers and writers of structures."""
