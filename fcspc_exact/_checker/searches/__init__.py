"""The searches by which the checker refutes a length again. docs/proofs.md states and proves their lemmas."""
