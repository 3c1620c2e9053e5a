"""Views of the matches: details, traps, breakdowns, causes and resampling."""
