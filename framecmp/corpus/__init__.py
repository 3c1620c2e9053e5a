"""From a path, a folder or a FrameNet release to sentences: finding the files and recognising their format."""
