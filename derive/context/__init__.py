"""What the book says: its passages, its letters, the equations in force, and its words."""
