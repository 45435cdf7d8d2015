"""What is asked: a graph, its tile, the conditions, and the problem that they make."""
