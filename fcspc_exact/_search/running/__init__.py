"""What runs the techniques: the plan, the worker processes and the clock."""
