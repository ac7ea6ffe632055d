"""From a timetable to a file or a summary. Nothing here is public."""
