- id: derive
  name: derive check
  description: Audit the Derive project in this repository. Name documents or folders in `args` instead.
  entry: derive check
  language: python
  pass_filenames: false
  files: (?i)\.(md|markdown|mmd|tex|ltx|latex|sty|cls|tei|xml|nxml|cnxml|x?html?|epub|docx|wiki|wikitext|mediawiki|te?xt|json|toml|py|csv|tsv|hocr|tab|xlsx|xlsm|xltx|ods|ots|ipynb|jsonl|ndjson)$|(^|/)(checks|transcriptions)/
