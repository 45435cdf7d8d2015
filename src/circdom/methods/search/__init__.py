"""Methods that improve a set by local moves."""
