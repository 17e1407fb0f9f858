"""From which earlier equations a line follows, or would but for a slip."""
