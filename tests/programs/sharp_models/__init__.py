"""A seeded generator of models with narrow features, whose answers are known.

A family draws a `Problem`, which has no dimensions. A `Specimen` is a problem in drawn units, at a drawn
origin of time, in some number of copies and under some method. None of those may change its answers.
"""
