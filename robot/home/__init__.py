"""A home folder: its settings, the open robot, set-up and upkeep."""
