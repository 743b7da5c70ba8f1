"""Each module registers its sorts of rows."""
