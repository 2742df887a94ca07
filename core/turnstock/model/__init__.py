"""Settings, demand, the state of a pool and the rules of one day."""
