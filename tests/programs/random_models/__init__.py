"""Seeded generators of well-formed models, most of which come with their answers worked out in Python."""
