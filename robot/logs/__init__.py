"""Text to logs and QSOs. Everything in a log is either understood or named."""
