"""Everything that mpexl writes: annotated copies, summaries, templates and exhibits."""
