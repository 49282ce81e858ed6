"""Incidents in trades: an evident error in the price, a wrong participant, and a trade that cannot be settled."""
