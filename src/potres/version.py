"""The one place that states the version of the code and the data."""

__version__ = "0.2.0"
