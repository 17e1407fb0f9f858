"""What each letter of a text stands for. Rules ask this, and not the prose."""
