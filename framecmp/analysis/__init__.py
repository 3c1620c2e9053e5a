"""Breakdowns, causes of errors and resampling, all drawn from the matcher's output."""
