"""What every formalism shares: source text, diagnostics, structures, limits and run events."""
