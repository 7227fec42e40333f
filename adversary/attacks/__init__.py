"""The parts of `adversary.attack`. A `campaign` takes a `target` through these stages in order.

1. `habits`: watch the policy, to learn whether it can be copied and whether it tosses coins.
2. `phases/`: search scenarios of any requests in the `request_space`, probing a black box.
3. `scripts/`: search two-point menus round by round, against the policy's multiplier. Polish the
   best by a linear program, and for a short horizon bound them by a mixed-integer one.
4. `finalists`: replay the best of both in rationals.
5. `shrinking`: look for the shortest case that is still positive.

For a mean over coins or over a distribution, `expectation` takes the place of stages 3 to 5.
`allowance` shares out the time, `result` is what comes back, and `tradeoff` runs a campaign for
each point of the frontier.
"""
