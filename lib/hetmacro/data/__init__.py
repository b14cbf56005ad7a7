"""Reading data files: the US series, a user's own, and the numbers that the papers print."""
