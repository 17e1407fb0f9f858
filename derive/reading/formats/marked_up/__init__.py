"""XML and HTML in their kinds, and the archives that hold them."""
