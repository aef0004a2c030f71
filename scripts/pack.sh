#!/usr/bin/env bash
# Packs a release into a folder: the library, and the tool precompiled for each platform, with a portable one for all others.
# scripts/pack.sh FOLDER [PLATFORM...]
set -euo pipefail
folder=$(realpath -m "${1:?Name the folder for the packages.}")
shift
cd "$(dirname "$0")/.."
platforms="${*:-linux-x64 linux-arm64 linux-musl-x64 osx-x64 osx-arm64 win-x64 win-arm64}"

dotnet pack src/Algorithms -o "$folder"
ToolPlatforms="$platforms any" dotnet pack src/Cli -o "$folder"
