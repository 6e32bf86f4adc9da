"""Submissions and results to text, HTML, CSV, XLSX and PDF, through `templates/`."""
