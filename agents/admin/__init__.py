from agents.admin import access, intermediaries, messages, rate_limits, register, staff

__all__ = ["access", "intermediaries", "messages", "rate_limits", "register", "staff"]
