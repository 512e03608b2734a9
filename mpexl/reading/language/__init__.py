"""What the text of one cell says: its words, units, amounts and band names. The vocabulary is data."""
