"""An agent's data: what it holds beyond its details, requests to change it, and its history (rule 2.2.3)."""
