"""From a result to a theorem: its simplest proof, in prose or as a script."""
