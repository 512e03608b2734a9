"""`diff` and `verify`: what changed in a workbook, and what that did to the results."""

from mpexl.compare.revisions import compare_files, pair_files
from mpexl.compare.verification import verify_file

__all__ = ["compare_files", "pair_files", "verify_file"]
