"""Formulas over the reals, and how Z3 decides them. Nothing here knows of policies."""
