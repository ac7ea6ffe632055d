"""What all layers share: checks, units, fixed point and timetables. Nothing here is public."""
