"""Views of the matches: warnings here, error analysis in errors/, and resampling in statistics/."""
