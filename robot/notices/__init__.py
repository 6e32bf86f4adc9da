"""Telling people what has happened to their entries, and the links that letters carry."""
