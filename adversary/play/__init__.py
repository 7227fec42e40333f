"""Running a policy: under a referee, or on a whole population at once."""
