"""Checks an encoder that is given as a rule, without listing the messages. docs/proofs.md has the walk lemma."""
