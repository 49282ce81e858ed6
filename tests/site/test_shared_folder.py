import pytest
from django.core.exceptions import ImproperlyConfigured

from mibgas_site.data_folder import shared_dir


def test_a_shared_folder_that_is_missing_is_named_and_not_created(tmp_path):
    with pytest.raises(ImproperlyConfigured, match=r"MIBGAS_SHARED_DIR is .*unmounted, which is not a folder"):
        shared_dir(str(tmp_path / "unmounted"))

    assert not list(tmp_path.iterdir())
