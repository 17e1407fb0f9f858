"""What ties a table's numbers, and which is wrong where a tie breaks. Knows no words.

A relation is believed for the printed digits that it explains, in bits, less what it costs to
state. So the search pays for itself, and a table of measurements yields nothing.
"""
