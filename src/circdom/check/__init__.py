"""The check that every answer passes. It shares no code with the methods."""
