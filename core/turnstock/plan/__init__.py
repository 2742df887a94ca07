"""The plan file: a journal of what happened, its replay, and the advice that follows."""
