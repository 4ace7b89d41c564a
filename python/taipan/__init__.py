"""Taipan, a Python type checker. This package holds the `taipan` command, and has no API."""
