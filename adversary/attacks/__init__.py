"""The parts of `adversary.attack`."""
