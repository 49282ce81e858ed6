from trading.admin import books, claims, kill_switch, limits, otc, recordings, records, results

__all__ = ["books", "claims", "kill_switch", "limits", "otc", "recordings", "records", "results"]
