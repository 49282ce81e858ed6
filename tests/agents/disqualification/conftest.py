from tests.trading.conftest import ana, ben, continuous  # noqa: F401
