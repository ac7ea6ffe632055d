"""Workbooks (xlsx, xlsm, xlsb, xls and ods) as grids.

`book` takes the values from python-calamine, which shows an error as an empty cell and says nothing
of hidden rows. A module for each kind of file finds those `marks`.
"""
