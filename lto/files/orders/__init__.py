"""Other systems' order exports, whose columns have names of their own. It knows no problem.

Start at `reading.read_export`. It tells whether a file has a row for each order line or for each
whole order, and returns an `export.Export`. The user's own tables and settings, which describe the
warehouse, are read the same way. A problem's importer reaches all of this through a
`context.ImportContext`.

A column's *role* is what it holds, such as "sku" or "due", whatever the file calls it. *Notes* are
the sentences that tell the user what an import chose, guessed or left out. A function that takes
`notes` appends to them.
"""
