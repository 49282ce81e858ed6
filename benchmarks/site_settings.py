"""The product's settings, with the baseline's route beside its own."""

from mibgas_site.settings import *  # noqa: F403

ROOT_URLCONF = "benchmarks.site_urls"
