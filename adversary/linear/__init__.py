"""Linear and mixed-integer programs, traced from a run and solved by HiGHS."""
