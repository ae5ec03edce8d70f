"""Clock times and names to slots and indices, and back."""
