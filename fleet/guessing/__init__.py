"""Works out what a table holds, from its headers and its values. Needs no Django settings."""
