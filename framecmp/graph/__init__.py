"""The semantic graph, its head words and its items.

Read it in this order: `phrases` interprets and checks what a file says, `heads` has the three rules, `items` applies
them to each frame and support, and `sentence` holds all of it. `head_paths` explains a head word, for the reports.
"""
