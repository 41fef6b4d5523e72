#!/bin/sh
# Writes the completions that go into the archives, under the names that each shell looks for.
set -eu
cd "$(dirname "$0")/.."
mkdir -p completions
for program in mta2acit pit mta acit2mta; do
	go run "./cmd/$program" --completion bash >"completions/$program.bash"
	go run "./cmd/$program" --completion fish >"completions/$program.fish"
	go run "./cmd/$program" --completion zsh >"completions/_$program"
done
