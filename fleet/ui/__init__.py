"""The page kit: menu, formats, tables, charts and form fields that every page shares."""
