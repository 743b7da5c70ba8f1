"""Parts with serial numbers: where they are, and how new and overhauled ones last."""
