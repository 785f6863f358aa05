"""The keys of each command, and the config groups, as Hydra reads them."""
