"""A sheet or a table of shifts: when the machines are open, and when the plan starts.

No two plants lay one out alike, so `rows` reads each row by what its `cells` hold. `calendars` then
makes sense of the rows. A cell that is not understood is an error or a doubt.
"""
