"""Other systems' exports, whose columns have names of their own. It knows no problem."""
