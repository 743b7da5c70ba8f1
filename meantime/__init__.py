"""Settings, URLs, the command, the embedded services and the demo fleet."""

__version__ = "1.0.0"
