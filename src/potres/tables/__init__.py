"""Any table that a person saved, turned into a frame that meets its schema."""

__all__: list[str] = []
