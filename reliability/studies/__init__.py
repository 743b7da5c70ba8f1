"""Observation studies."""
