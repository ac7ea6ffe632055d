"""From a file or a frame to the plain arguments of an instance. Nothing here is public."""
