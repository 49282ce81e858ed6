from trading.admin import books, kill_switch, otc, records, results

__all__ = ["books", "kill_switch", "otc", "records", "results"]
