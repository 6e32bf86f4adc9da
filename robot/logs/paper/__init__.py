"""A paper log that a judge typed into a spreadsheet."""
