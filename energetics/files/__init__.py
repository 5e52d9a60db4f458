"""Reading what people save, and writing without loss."""
