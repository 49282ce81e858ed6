from agents.admin import access, intermediaries, register, staff

__all__ = ["access", "intermediaries", "register", "staff"]
