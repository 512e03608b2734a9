"""What each column holds, decided once: its quantity, its unit, and the rule that chose them."""
