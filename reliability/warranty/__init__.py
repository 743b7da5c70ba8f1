"""Warranty claims, pooled over analog models."""
