"""Does an equation follow from others? Sample points that satisfy those, and try it there."""
