"""The parts of the printed edition: what it holds, and how that is fitted to the page."""
