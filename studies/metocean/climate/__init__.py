"""The wave and current climate of `[metocean]`, and the inputs that it gives a study."""
