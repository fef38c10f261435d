"""From a study file, its route and its events to a study and its scenarios."""
