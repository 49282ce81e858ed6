"""The watch on price moves, and the supervision's interruptions of trading."""
