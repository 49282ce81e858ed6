"""After a bilateral trade, each party learns the other and how to settle with it. See docs/credit.md."""
