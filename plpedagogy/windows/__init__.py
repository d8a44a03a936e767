"""Finding where the data follow a power law."""
