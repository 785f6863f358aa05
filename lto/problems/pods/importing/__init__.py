"""An instance from an order export: the user's own warehouse where given, else a generated one."""
