"""Finding the table `events`, selecting from it, and listing what to cite for it."""

__all__: list[str] = []
