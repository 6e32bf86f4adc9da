"""The judges' desk. `app.py` lets nobody but the listed staff reach any of it."""
