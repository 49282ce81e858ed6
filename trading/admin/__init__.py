from trading.admin import books, claims, desk, kill_switch, limits, otc, recordings, records, results

__all__ = ["books", "claims", "desk", "kill_switch", "limits", "otc", "recordings", "records", "results"]
