"""Logs by themselves: which contest they are for, and what is wrong with them."""
