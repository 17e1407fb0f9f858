"""What every layer needs: fractions, files, limits, the places of a project, and spare cores."""
