"""From a grid of cells to an instance.

`regions` cuts a sheet into tables, `table` finds each one's headings, and `margins` drops its
totals and remarks. `sheets` then hands the jobs to `wide` or `long`, and joins `changeovers` on.
"""
