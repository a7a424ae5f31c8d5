"""All that is inferred about a source. Arrays and names go in, and plain data comes out.

Nothing here knows a class of the layers above, and nothing here draws. docs/guesses.md lists each
guess for users, with its evidence and the argument that overrules it.
"""
