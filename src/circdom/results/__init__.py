"""What comes back, and its saved form."""
