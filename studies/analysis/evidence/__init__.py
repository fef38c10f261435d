"""What a study's `[[evidence]]` tells of its lasting inputs, and which scenarios that applies to."""
