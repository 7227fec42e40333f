"""Running Python on symbolic numbers, along every branch. What is not modelled is refused.

`symbols` are the numbers, `explorer` forks, `watch` and `constants` vet each line that runs, and
`lemmas` proves a function of numbers true.
"""
