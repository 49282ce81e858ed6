"""The portal's trading pages."""
