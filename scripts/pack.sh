#!/usr/bin/env bash
# Packs a release into a folder. For each platform: a self-contained archive, a wheel that holds the same files, and the precompiled .NET tool.
# Once: the library, and a portable tool for all other platforms. It needs the .NET SDK and Python 3.
# scripts/pack.sh FOLDER [PLATFORM...]
set -euo pipefail
folder=$(realpath -m "${1:?Name the folder for the packages.}")
shift
cd "$(dirname "$0")/.."
platforms="${*:-linux-x64 linux-arm64 linux-musl-x64 osx-x64 osx-arm64 win-x64 win-arm64}"
version=$(dotnet msbuild src/Cli -getProperty:Version)
work=$(mktemp -d)
trap 'rm -r "$work"' EXIT

dotnet pack src/Algorithms -o "$folder"
ToolPlatforms="$platforms any" dotnet pack src/Cli -o "$folder"
for platform in $platforms; do
  dotnet publish src/Cli -c Release -r "$platform" --self-contained -o "$work/$platform"
  python3 scripts/bundle.py "$work/$platform" "$platform" "$version" "$folder"
done
