"""A compiled search of one wave: it ruins a part of a picking, and builds that anew."""
