"""The compiled discrete-event simulation. Importing its modules loads numba."""
