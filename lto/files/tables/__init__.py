"""Reading the cells of a table, in whichever way it was saved.

A file is read in four steps:

1. `sources` opens it as one or more *grids*, which are rows of text. `delimited`, `workbooks` and
   `parquet` each know one kind of file.
2. `headers` finds the row that names the columns.
3. `body` gathers the rows below it into columns, without totals, comments and the like.
4. A *parser* from `ids`, `numbers` or `dates` turns a whole `column` into values.

`table` takes all four steps for the tables whose columns lto names itself, and writes such tables.
With `records`, a problem declares each of its tables once, for both reading and writing.
"""
