"""xls, xlsb and ods files. Their values are read with all that a person sees of them, but not their formulas."""
