"""From measurements to each part's residual life, and to the life that wear implies."""
