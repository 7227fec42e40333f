"""The lemmas behind the lower bounds, and behind `Rounded`.

The lower bounds run `adversary.lower_bounds.phases` against a free reply. `phase` sums up any legal
play of one phase, `rising`, `retiring` and `draining` are the inductions over phases, and `value`
compares the bound with alpha and with `hedged_ratio`.

For `Rounded`, `deciding` runs a round of the class, `potential` is the geometry, and `rounding` the
induction over rounds.
"""
