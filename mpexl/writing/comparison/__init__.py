"""What `diff` and `verify` found, in words and as a workbook."""
