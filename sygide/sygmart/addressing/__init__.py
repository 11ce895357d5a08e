"""The nested keys that address a dictionary's parts and a transducer's rules (manual §2.3, §5.2)."""
