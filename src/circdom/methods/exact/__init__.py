"""Methods that prove a set optimal."""
