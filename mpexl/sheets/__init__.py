"""Files to sparse cell grids, and grafting onto an xlsx package."""
