"""Charts, tables and sentences made from stored statistics."""
