from agents.admin import access, register, staff

__all__ = ["access", "register", "staff"]
