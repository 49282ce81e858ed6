from trading.admin import books, claims, kill_switch, otc, records, results

__all__ = ["books", "claims", "kill_switch", "otc", "records", "results"]
