"""What judges do: decisions, runs, publishing, and looking at what is on file."""
