"""A letter and what is on file to its outcome, and what the reply says."""
