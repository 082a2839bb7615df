"""Techniques that prove that no code exists. The complete ones also find codes."""
