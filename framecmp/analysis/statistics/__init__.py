"""Confidence intervals, significance tests and agreement between annotators."""
