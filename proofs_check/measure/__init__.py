"""Measurements of the claims about means and about growing T."""
