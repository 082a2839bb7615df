"""Instances for general solvers. graph.py and generator.py are models; cnf.py and cpsat.py take any model."""
