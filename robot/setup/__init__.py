"""A new home's first steps, and editing its settings and rules."""
