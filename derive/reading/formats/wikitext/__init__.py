"""Wikitext, as Wikipedia, Wikibooks and Wikisource hold it."""

from derive.reading.formats.wikitext.walker import read

__all__ = ["read"]
