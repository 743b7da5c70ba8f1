"""A simulated fleet with effects planted in it, for trying Meantime out."""
