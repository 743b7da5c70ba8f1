"""Tells from a mechanic's line of text which component it is about."""
