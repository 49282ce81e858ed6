from products.admin import calendars, contracts, filters, instructions

__all__ = ["calendars", "contracts", "filters", "instructions"]
