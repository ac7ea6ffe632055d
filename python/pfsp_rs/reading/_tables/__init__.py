"""From a grid of cells to an instance, in two steps.

The first gives roles. `regions` cuts a sheet into tables, `headings` finds each one's head, and
`sheets` says what it is for. `wide` or `long` then judges its `columns` and `rows`: by the roles
that were `given`, by their words, and by the `signs` in their numbers.

The second follows the roles. A `routing` says where each time is, `orders` and `details` join other
tables to it, and `work`, `attributes` and `changeovers` read the numbers. `assembly` leads both.
Parallel machines come from `counts`, a table of `machines`, shared `steps`, or the evidence that
`parallel` weighs, such as `twins`. Each is read as a machine of its own, and then folded into
`stages`. A table of shifts takes no part in that: see the folder `shifts`.
"""
