"""The semantic graph and its head words.

Read it in this order: `written` holds a sentence as the file has it, `phrases` interprets and checks it,
`build` makes the networkx graphs, and `heads` walks that graph. `sentence` hands all of it to users.
"""
