"""Ways to choose a rationing level and the orders to expedite."""
