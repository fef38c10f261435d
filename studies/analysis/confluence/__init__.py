"""A study's `[confluence]` table: extreme events, how often they meet, and what they do to the pipe."""
