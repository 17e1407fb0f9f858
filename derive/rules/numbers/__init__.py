"""Rules for links that ordinary algebra cannot read: each gives the signs a meaning of its own."""
