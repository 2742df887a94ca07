"""What-if questions, answered by simulation."""
