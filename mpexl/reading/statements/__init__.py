"""What the text outside the tables says: inputs, rules, tier, conclusions and the product's details."""
