"""The search over two-point menus, with four numbers for each round, against a multiplier.

`script` says what they mean, `families` and `mutation` make them, `evaluation` plays them, and
`evolution` climbs. `lp_polish` and `milp_bound` trace the same play into a solver's program.
"""
