version: "2"
linters:
  default: standard
  enable:
    - bodyclose
    - copyloopvar
    - errorlint
    - intrange
    - nilerr
    - revive
    - unconvert
    - unparam
    - wastedassign
  exclusions:
    presets:
      - common-false-positives
    rules:
      # A failed write to a terminal or an in-memory buffer has nowhere to be reported.
      - linters: [errcheck]
        text: "fmt\\.Fprint"
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
