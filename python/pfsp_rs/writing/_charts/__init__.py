"""Charts. They stand apart from `plot`, so that saving one loads no statistics library."""
