"""Cabrillo 2 and 3, and Ermak, which is Cabrillo with Russian header values."""
