"""The Gantt chart. It stands apart from `plot`, so that saving one loads no statistics library."""
