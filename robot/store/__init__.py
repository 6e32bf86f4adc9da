"""The SQLite file: letters, submissions, decisions, the outbox and final runs."""
