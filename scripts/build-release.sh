#!/usr/bin/env bash
# Publishes a release from this repository's history, once, and prints the path of its executable. By default the last one.
set -euo pipefail
cd "$(dirname "$0")/.."
commit="${1:-c4dc335}"
folder="${TMPDIR:-/tmp}/topk-$commit"

if [[ ! -x "$folder/published/topk" ]]; then
  mkdir -p "$folder"
  git archive "$commit" | tar -x -C "$folder"
  dotnet publish "$folder/src/Cli" -c Release --use-current-runtime -p:PublishReadyToRun=true --disable-build-servers -o "$folder/published" >&2
fi
echo "$folder/published/topk"
