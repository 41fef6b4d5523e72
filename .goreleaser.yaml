version: 2
project_name: acit

before:
  hooks:
    - sh scripts/completions.sh

builds:
  - &command
    id: mta2acit
    main: ./cmd/mta2acit
    binary: mta2acit
    env: [CGO_ENABLED=0]
    goos: [linux, darwin, windows]
    goarch: [amd64, arm64]
    flags: [-trimpath]
    ldflags: ["-s -w -X github.com/acit/acit/cmd/internal/cli.release=v{{ .Version }}"]
  - {<<: *command, id: pit, main: ./cmd/pit, binary: pit}
  - {<<: *command, id: mta, main: ./cmd/mta, binary: mta}
  - {<<: *command, id: acit2mta, main: ./cmd/acit2mta, binary: acit2mta}

archives:
  - formats: [tar.gz]
    format_overrides:
      - goos: windows
        formats: [zip]
    files: [README.md, docs/*, completions/*, testdata/*.*, testdata/chains/*, testdata/identities/*]

checksum:
  name_template: checksums.txt
