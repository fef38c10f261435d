"""Options and designs weighed by their cost and their risk."""
