"""The SYGMART languages."""
