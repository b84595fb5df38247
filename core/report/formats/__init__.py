"""A report as text, HTML, pages or a workbook."""
