"""What the book says of notations that only some books have."""
