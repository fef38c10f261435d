"""The joint climate of storms that `[metocean] record` fits."""
