"""Did it work? Lives before and after a measure."""
