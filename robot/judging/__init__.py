"""Entries and a contest to verdicts, scores, places and awards."""
