"""Writing output whole or not at all.

`atomic` decides what may be replaced, and replaces it with the help of `drafts`. `printed_sheets`
writes the workbook of a report.
"""
