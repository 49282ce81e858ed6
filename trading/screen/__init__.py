"""The trading screen: its page, and the one address that its script (static/js/trading) polls."""
