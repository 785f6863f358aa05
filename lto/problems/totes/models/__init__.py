"""The paper's models, solved by CP-SAT."""
