"""The second proof of a bound, in plain code that shares nothing with the methods."""
