"""Storms in classes, such as direction sectors and seasons, which borrow strength from one another."""
