from trading.admin import books, controls, otc, records, results

__all__ = ["books", "controls", "otc", "records", "results"]
