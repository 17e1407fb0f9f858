"""What `derive.mechanics.frames` is made of: parts, statics, solutions and influence lines."""
