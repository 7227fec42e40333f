"""One result to a file: its statement, its hypotheses and the code that decides it."""
