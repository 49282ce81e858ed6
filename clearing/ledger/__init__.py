"""Clearing's arithmetic: no database, and integers throughout. docs/clearing-method.md explains it."""

from clearing.ledger.day import Ledger
from clearing.ledger.records import Cleared, Delivery, History, Leg, Margin, Position, Price, Rates, Trade
from clearing.ledger.valuation import IMBALANCE_TARIFF, missing_rate, valued

__all__ = [
    "IMBALANCE_TARIFF",
    "Cleared",
    "Delivery",
    "History",
    "Ledger",
    "Leg",
    "Margin",
    "Position",
    "Price",
    "Rates",
    "Trade",
    "missing_rate",
    "valued",
]
