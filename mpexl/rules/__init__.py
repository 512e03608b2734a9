"""Limits and exemptions, kept as cited data in `editions/`."""

from mpexl.rules.edition import Catalogue, Rule, catalogue
from mpexl.rules.routes import Check, Emission, Route
from mpexl.rules.tables import Law, LimitTable

__all__ = ["Catalogue", "Check", "Emission", "Law", "LimitTable", "Route", "Rule", "catalogue"]
