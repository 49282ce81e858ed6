from products.admin import calendars, contracts, instructions

__all__ = ["calendars", "contracts", "instructions"]
