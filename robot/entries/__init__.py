"""A call's submissions and the judges' decisions, folded into its entry."""
