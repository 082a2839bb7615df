"""A theorem and its proof, as text, Markdown or LaTeX."""
