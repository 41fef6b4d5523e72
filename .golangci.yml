version: "2"
linters:
  default: standard
  enable:
    - copyloopvar
    - errorlint
    - gocritic
    - intrange
    - makezero
    - misspell
    - nilerr
    - nolintlint
    - predeclared
    - revive
    - unconvert
    - unparam
    - usetesting
    - wastedassign
  settings:
    gocritic:
      disabled-checks:
        - captLocal # matrices have the paper's names: F, B, M
  exclusions:
    rules:
      # Assembly reaches these, which the linter cannot see.
      - path: internal/field/(kernels|product)
        linters: [unused]
        text: (Go|AVX2|dots|redcOne|nearest|lo|hi) is unused
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
