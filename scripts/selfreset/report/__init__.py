"""One self-contained page with the verdicts, figures, verification and provenance."""
