"""Django makes tables only for an app with this module. The models are in the feature packages."""
