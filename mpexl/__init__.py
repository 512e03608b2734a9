"""Recompute and audit RF exposure workbooks."""
