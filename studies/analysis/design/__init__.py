"""Failure probability against one input, and the value of it that meets the targets."""
