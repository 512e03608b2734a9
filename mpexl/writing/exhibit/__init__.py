"""The exhibit: an evaluation as a Word document that a lab can file."""
