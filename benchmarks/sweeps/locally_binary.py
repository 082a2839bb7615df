"""Pair-locally binary functions for locally-binary.toml."""


def middle_bit(u):
    return u[len(u) // 2]


def repetition_indicator(u):
    """Example 4.4 on the repetition code: (k - 1) // 2-pair-locally binary."""
    return 1 + u[0] if len(set(u)) == 1 else 0
