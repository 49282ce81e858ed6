"""The product's settings on a throwaway data folder. DATABASE_URL and REDIS_URL work as they do in the product."""

import atexit
import os
import shutil
import tempfile

os.environ["MIBGAS_DATA_DIR"] = _data_dir = tempfile.mkdtemp(prefix="mibgas-tests-")
os.environ["MIBGAS_MODE"] = "test"
os.environ.pop("MIBGAS_SHARED_DIR", None)
atexit.register(shutil.rmtree, _data_dir, ignore_errors=True)

from mibgas_site.settings import *  # noqa: E402, F403

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
# Finds each static file when it is asked for, not all of them for every test client.
WHITENOISE_AUTOREFRESH = True
# Buckets outlive a test, and agents' ids repeat.
ORDERS_PER_SECOND = READS_PER_SECOND = 0
PLAIN_HTTP_HOSTS = [*PLAIN_HTTP_HOSTS, "testserver"]  # noqa: F405
