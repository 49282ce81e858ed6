"""The page that leads to what staff seldom change."""
