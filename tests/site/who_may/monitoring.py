from tests.site.roles import ANYONE

# Without a token of its own, `metrics` is a 404 to all. `tests/monitoring/test_metrics.py` tries it with one.
ROUTES = {"livez": ANYONE, "readyz": ANYONE, "metrics": ANYONE}
