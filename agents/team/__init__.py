"""An agent's administrator manages its own users and API tokens."""
