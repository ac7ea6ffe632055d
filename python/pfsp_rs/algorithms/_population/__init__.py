"""The study's population algorithms. Each is an update rule for the one hybrid loop."""
