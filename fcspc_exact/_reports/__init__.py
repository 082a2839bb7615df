"""Tables, plots and the audit of the paper."""
