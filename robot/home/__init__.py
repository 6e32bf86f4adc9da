"""A home folder: its settings and rules, and the robot that is open in it."""
