"""A reference model of docs/rules.md: simple, slow, and sharing no code with the engine.

It holds the state, and the arithmetic that the rules in `entry_types` share. Neither imports the
product. Entries are plain dictionaries in the form that `log` shows: ISO dates, and numbers that
`Fraction` reads.
"""
