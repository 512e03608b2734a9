"""What transmits together: radios, lists, notes and the option."""
