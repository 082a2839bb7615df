"""Results, their files, and their verification."""
