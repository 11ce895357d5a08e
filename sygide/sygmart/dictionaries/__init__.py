"""String dictionaries (`.dch`) and label dictionaries (`.dct`) (manual §5.2, §5.3)."""
