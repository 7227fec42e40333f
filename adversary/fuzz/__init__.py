"""Searching for a run that breaks a claim.

- Start at `falsification`. `generators` gives the cases, which `space` limits and `grid` draws.
- `guided` shares the work between `aiming`, `climbing` and `adaptive`. They run cases through
  `corpus`, and change them through `draft`, `variables` and the edits.
- `scenarios` then plays the attack's phases as cases.
- `reach`, `instrument` and `coverage` find and watch the policy's comparisons.
- `slack` asks the claim about a run.
- `shrinking`, `repeatability`, `finding` and `listing` make the report.
- `byte_search` is the plainer search that any Hypothesis strategy allows.
"""
