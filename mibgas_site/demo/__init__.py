"""The demo market: fictitious agents, their history, and simulated traders."""
