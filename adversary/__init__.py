"""Builds worst cases. Importing this package loads no solver."""

__all__: list[str] = []
