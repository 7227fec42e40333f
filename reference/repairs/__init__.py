"""What is ours and not the paper's: repaired guards and bounds, and further policies."""
