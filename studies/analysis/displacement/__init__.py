"""What a review shows of the check displacement, within a budget of storms."""
