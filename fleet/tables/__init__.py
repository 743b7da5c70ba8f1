"""Reading and writing tables as people save them. Reading needs no Django settings."""
