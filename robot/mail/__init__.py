"""IMAP in, SMTP out, and MIME. Knows nothing of contests."""
