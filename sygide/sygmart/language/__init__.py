"""Names in SYGMART text, for editors. It must bear half-typed text, so it reads words and does not parse."""
