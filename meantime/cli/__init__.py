"""The `meantime` command."""
