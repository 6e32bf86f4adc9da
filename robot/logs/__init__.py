"""Text to logs and QSOs: Cabrillo and Ermak, EDI, and paper logs typed into a spreadsheet."""
