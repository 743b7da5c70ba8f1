"""From measurements to each part's residual life, and to the life that wear implies."""

from maintenance.condition.wear import residual_lives, wear_lives

__all__ = ["residual_lives", "wear_lives"]
