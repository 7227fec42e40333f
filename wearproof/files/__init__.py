"""Instance and witness files."""

from wearproof.files.reading import read_instance, read_witness
from wearproof.files.writing import write_instance, write_witness

__all__ = ["read_instance", "read_witness", "write_instance", "write_witness"]
