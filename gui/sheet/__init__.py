"""The tables that edit like a spreadsheet."""
