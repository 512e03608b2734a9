"""Where a sheet's tables and forms are. Each layout proposes some, and `find_regions` chooses."""

from mpexl.reading.regions.choice import Regions, find_regions

__all__ = ["Regions", "find_regions"]
