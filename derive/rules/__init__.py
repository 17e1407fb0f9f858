"""One file for each rule: a claim and its context to a finding, with its evidence."""
