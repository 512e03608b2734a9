"""Reports as text, PDF or Word files, each read into one sheet that has a paragraph in a row."""
