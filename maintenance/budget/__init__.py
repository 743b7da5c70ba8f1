"""The availability budget."""
