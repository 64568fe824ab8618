"""What we ask of Spark. Every generator is seeded, so that asking again gives the same recording."""
