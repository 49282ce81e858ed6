from tests.system.conftest import instance  # noqa: F401
