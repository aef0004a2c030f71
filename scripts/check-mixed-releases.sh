#!/usr/bin/env bash
# Runs this version and the first release against each other's stores, workers and clients.
set -euo pipefail
cd "$(dirname "$0")/.."
TOPK_TEST_RELEASE=$(scripts/build-release.sh) dotnet run --project tests -- -explicit only -class '*MixedReleaseTests'
