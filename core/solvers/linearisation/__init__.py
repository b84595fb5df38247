"""Linear functions that lie below the true objective and limits, which every bound starts from."""
