"""Evidence that this installation reproduces published figures, as ISO/IEC 17025, 7.11 asks of a lab's software."""

from mpexl.validation.checks import Validation, validate
from mpexl.validation.workbook import validation_workbook

__all__ = ["Validation", "validate", "validation_workbook"]
