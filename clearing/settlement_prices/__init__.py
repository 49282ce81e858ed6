"""The price at which each contract is marked: proposed, imported or overridden, then final."""
