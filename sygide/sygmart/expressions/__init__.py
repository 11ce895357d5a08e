"""The expression language that all the SYGMART languages share (manual §1.2 to §1.4)."""
