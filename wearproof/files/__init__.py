"""Instance and witness files."""
