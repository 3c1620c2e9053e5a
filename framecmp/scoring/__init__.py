"""Planning a run, matching and weighing items, and adding up."""
