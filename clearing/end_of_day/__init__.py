"""Stored clearing: each day of each segment, with its positions, margin, cascades and deliveries."""
