"""Where the figures are. Every layout reduces to the same thing: columns of cells under a label."""
