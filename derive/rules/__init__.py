"""One file for each rule: a claim and its context to a finding.

A rule's name is that of its file. Its docstring says what it does, and has an example that fails
and one that passes; both run as tests. No rule imports another, and none decides to accuse.
"""
