"""From a record or a table of return values to a fitted tail, and from there into a study."""
