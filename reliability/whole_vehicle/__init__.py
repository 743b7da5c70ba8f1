"""The block diagram, the limiting parts and what would help."""
