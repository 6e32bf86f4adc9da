"""Keeping a home well: `doctor`, `health` and backups."""
