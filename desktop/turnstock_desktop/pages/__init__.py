"""The pages of the window. Each is loaded when it is first shown."""
