"""What was observed: counts, measurements and classes, and the cells that they all become."""
