- id: derive
  name: derive check
  description: Audit the Derive project in this repository. Name documents or folders in `args` instead.
  entry: derive check
  language: python
  pass_filenames: false
  files: \.(md|markdown|mmd|tex|ltx|latex|toml)$|(^|/)checks/
