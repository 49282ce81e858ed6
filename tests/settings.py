"""The product's settings on a throwaway data folder. DATABASE_URL and REDIS_URL work as they do in the product."""

import atexit
import os
import shutil
import tempfile

os.environ["MIBGAS_DATA_DIR"] = _data_dir = tempfile.mkdtemp(prefix="mibgas-tests-")
os.environ["MIBGAS_MODE"] = "test"
os.environ.pop("MIBGAS_SHARED_DIR", None)
atexit.register(shutil.rmtree, _data_dir, ignore_errors=True)

if (_worker := os.environ.get("PYTEST_XDIST_WORKER")) and os.environ.get("REDIS_URL", "").endswith("/0"):
    # Tests empty the cache, so each worker has a Redis database to itself.
    os.environ["REDIS_URL"] = os.environ["REDIS_URL"].removesuffix("0") + str(1 + int(_worker.removeprefix("gw")))

from mibgas_site.settings import *  # noqa: E402, F403

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
# Finds each static file when it is asked for, not all of them for every test client.
WHITENOISE_AUTOREFRESH = True
# Buckets outlive a test, and agents' ids repeat.
ORDERS_PER_SECOND = READS_PER_SECOND = 0
PLAIN_HTTP_HOSTS = [*PLAIN_HTTP_HOSTS, "testserver"]  # noqa: F405
