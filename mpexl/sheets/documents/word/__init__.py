"""A docx file to a sheet. Its XML is read directly, since python-docx passes over tracked changes and text boxes."""
