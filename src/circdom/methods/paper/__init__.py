"""The constructions of I. E. Shparlinski's paper, arXiv:1602.01286."""
