"""Turnstock: advice on a depot's pool of repairable parts."""

__version__ = "1.0.0"
