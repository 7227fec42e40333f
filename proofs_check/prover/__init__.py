"""Proofs about a policy's running code, by induction over the rounds.

In order: `task` says what is to be proved. `rounds` runs the start and one round on symbols, with
`any_request` and the state that `inspector` finds. `inference` adds the dull invariants,
and `induction` closes the steps. `cross_check` replays each path on Fractions. If a step fails,
`refutation` looks for a real run. `proof` joins these, and `evidence` writes up the result.
"""
