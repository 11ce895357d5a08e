"""SYGMART's own files: the MODINT store, parameter files, and sources with any ending."""
