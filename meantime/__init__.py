"""Settings, URLs, the command, the embedded services and the demo fleet."""

__version__ = "1.1.0"
