"""Labelled cells to modes: one piece of code for every layout."""
