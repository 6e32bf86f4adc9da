"""What is on file and what waits for a person, for any front to show."""
