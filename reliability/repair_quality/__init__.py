"""Design or depot: whose repairs last."""
