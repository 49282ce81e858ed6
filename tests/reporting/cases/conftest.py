from tests.reporting.surveillance.conftest import ana, ben, close, cruz  # noqa: F401
