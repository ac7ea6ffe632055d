"""The machinery that runs an algorithm. Its few public names are exported from above."""
