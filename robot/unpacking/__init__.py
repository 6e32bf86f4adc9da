"""A letter or a file to the logs in it, within limits."""
