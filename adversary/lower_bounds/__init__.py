"""Adversaries that hold every deterministic policy to a proved ratio.

`phases` has the constructions as the proofs read them, `plans` strings phases together, `duel`
plays a plan against a policy, and `forcing` is what users call. `on_menus` has its variants for
menus, and `hypotheses` checks their input.
"""
