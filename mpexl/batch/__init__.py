"""Many workbooks at once: finding them, workers, isolation and resuming."""
