"""A letter and what is on file to submissions: what is accepted, and what the reply says."""
