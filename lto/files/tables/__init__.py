"""Reading the cells of a table, in whichever way it was saved."""
