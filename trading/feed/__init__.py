"""The feed of an agent's own events and of market data. docs/feed.md describes it."""
