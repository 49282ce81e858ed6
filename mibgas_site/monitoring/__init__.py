"""What an operator watches: logs, metrics, and the alert of a late step."""
