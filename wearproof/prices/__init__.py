"""Electricity prices from the files that markets publish. Start at `reader.read_prices`."""
