"""Error analysis: each sentence's mistakes, their causes, and scores by group."""
