"""What a run leaves beside its annotated copies: the summary workbook and the CSV tables."""
