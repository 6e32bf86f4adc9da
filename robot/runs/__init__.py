"""Judging a contest's logs, from the database or from files, and writing out the papers."""
