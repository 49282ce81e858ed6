from trading.admin import books, records, results

__all__ = ["books", "records", "results"]
