"""The goals, invariants and lemmas behind the proved claims, as plain Python over numbers."""
