import fleet  # noqa: F401  (it lets the module paths of earlier releases import)
