"""From a table of prices over time to a tariff's edges and prices.

`file` finds the table and leads the rest. `columns` picks the prices and their unit, `periods`
reads the times as they are written, and `zones` turns those into moments.
"""
