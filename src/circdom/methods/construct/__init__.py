"""Methods that build a set directly."""
