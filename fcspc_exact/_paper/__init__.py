"""The paper's objects as functions on users' own terms. `fcspc_exact.paper` exports them."""
