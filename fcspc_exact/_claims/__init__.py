"""What can be known of a problem: codes, evidence, and the progress of a refutation."""
