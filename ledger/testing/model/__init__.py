"""A reference model of docs/rules.md: simple, slow, and sharing no code with the engine.

It imports only the standard library and itself. Entries are plain dictionaries in the form that
`log` shows: ISO dates, and numbers that `Fraction` reads. Breaches of date and limit rules are
not modelled.
"""
