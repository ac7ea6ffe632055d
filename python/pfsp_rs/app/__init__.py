"""The page of `pfsp serve`. Nothing in here is public.

`_server` runs the `_routes` behind the `_guard`. Each tab has a `_desk`, which keeps every `_work`
that it has held, to undo by. `_settings` are the page's fields, `_reading` and `_search` turn them
into calls of the library, and `_view` says what the scripts in `static` show.
"""
