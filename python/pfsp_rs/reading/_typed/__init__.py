"""Options as a person types them, after a flag or into a field of the page."""
