"""Reading records: as arrays, in one snapshot, or by what people type."""
