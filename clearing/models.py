"""Each feature package has its own models. Django gives permissions only to an app that has this module."""
