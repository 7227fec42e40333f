"""Checks of every step of a run."""
