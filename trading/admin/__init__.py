from trading.admin import books, controls, records, results

__all__ = ["books", "controls", "records", "results"]
