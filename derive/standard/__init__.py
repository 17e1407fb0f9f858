"""The standard results of structural mechanics: their models, and what was derived from them."""
