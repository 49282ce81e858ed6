from trading.admin import books, records

__all__ = ["books", "records"]
