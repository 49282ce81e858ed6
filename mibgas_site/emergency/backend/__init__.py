"""The database backend for a DATABASE_URL that names more than one server."""
