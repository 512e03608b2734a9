"""Many workbooks at once: finding them, workers, isolation and resuming."""

from mpexl.batch.inputs import Input, find_inputs

__all__ = ["Input", "find_inputs"]
