"""The one call for a user's data: what it finds, its verdict, and how that is told."""
