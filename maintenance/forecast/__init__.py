"""The failures to come, and how past forecasts fared."""
