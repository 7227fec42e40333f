"""The search over phases, for any policy and any shape of request. The policy is a black box.

`scenario` says what a phase is, and `families` and `mutation` make them. `black_box` copies and
probes the policy, `flips` finds where its decision changes, `offers` builds a round's request from
that, and `evaluation` plays a scenario through. `archive` keeps the best of each kind, and
`climbing` improves them, a `task` at a time. `endings` attacks the last rounds apart. For regret,
`distributions` reads a scenario as a distribution.
"""
