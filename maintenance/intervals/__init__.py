"""Strategies, and when to replace each part."""
