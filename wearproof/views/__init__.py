"""What each command prints, for the terminal and as JSON."""
