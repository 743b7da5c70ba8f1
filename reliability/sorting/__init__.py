"""Components from the mechanic's own words."""
