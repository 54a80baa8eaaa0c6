# Both hooks take every spec that has a baseline: a change to one file, such as a house style
# that others extend or a shared README, can affect any of them.
- id: imagewg-report-check
  name: imagewg-report check
  description: Fail when a study's figures differ from its baseline or its documents.
  entry: imagewg-report check --all
  language: python
  files: (?i)\.(ya?ml|baseline\.json|md|markdown|mdx|qmd|rmd|svg)$
  pass_filenames: false

- id: imagewg-report-refresh
  name: imagewg-report refresh
  description: Fill the marked places in each study's Markdown documents, and write their charts.
  entry: imagewg-report refresh --all
  language: python
  files: (?i)\.(ya?ml|md|markdown|mdx|qmd|rmd|svg)$
  pass_filenames: false
