"""One module a command. Each imports its solvers and plots only when it runs."""
