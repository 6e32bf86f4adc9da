"""Erasing a station's personal details from all that the robot keeps. Start at `erasure.py`."""
