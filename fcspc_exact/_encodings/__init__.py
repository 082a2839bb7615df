"""The requirement graph at one length as CNF, as a CP-SAT model and as an ILP."""
