"""The policy that minimises expected euros. docs/look-ahead.md gives the method."""
