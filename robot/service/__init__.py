"""The jobs that join mail, intake, the store, judging and reports."""
