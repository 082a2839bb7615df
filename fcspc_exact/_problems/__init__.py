"""The metric, the two problems, and the requirement graph that they share."""
