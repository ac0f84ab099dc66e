"""Individual income tax (个人所得税) on awards, worked out from a finished book.

`gains` finds what each exercise, unlock and delivery was worth. `liabilities` adds up a person's
year on the table in `rates`, with the `deferral` of what is filed, and `payments` sets what was
paid against it.
"""
