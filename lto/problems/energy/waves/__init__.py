"""What all methods share to plan a wave: a first picking, its model, parking and the forecast."""
