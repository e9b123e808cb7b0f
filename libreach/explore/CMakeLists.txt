reach_add_halves()
