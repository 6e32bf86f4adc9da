"""The pages: a thin front on the functions that the commands call."""
