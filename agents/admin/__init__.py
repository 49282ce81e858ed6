from agents.admin import access, intermediaries, rate_limits, register, staff

__all__ = ["access", "intermediaries", "rate_limits", "register", "staff"]
