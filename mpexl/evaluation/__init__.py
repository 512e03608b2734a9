"""Densities, limits, exemptions, sums and verdicts."""
