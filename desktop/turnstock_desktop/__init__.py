"""The Turnstock window. It shows what the core works out."""
