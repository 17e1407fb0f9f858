"""Bodies that move: their kinematics, their friction and their vibrations."""
