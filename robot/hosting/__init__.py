"""Keeping a copy of the public site on the club's own hosting, by FTP."""
