"""The Results sheet. Its figures are live formulas, built from the same terms that were evaluated."""
