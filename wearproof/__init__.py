"""The command line, files and reports, and the battery on real prices."""

from wearproof.files import read_instance, write_instance

__all__ = ["read_instance", "write_instance"]
