"""Random search for a counterexample, with Hypothesis."""
