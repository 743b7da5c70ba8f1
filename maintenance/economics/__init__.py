"""What vehicles cost, and when to replace them."""
