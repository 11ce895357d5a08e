"""The report's compiler: a grammar as a Prolog program."""
