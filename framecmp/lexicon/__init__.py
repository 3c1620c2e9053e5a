"""Finding FrameNet, and what it says about coreness and relations."""
