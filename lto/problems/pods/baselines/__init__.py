"""The paper's other methods, against which ours are measured."""
