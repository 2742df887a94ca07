"""Short tasks that interrupt a page."""
