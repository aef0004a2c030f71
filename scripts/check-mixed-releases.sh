#!/usr/bin/env bash
# Runs this version and each release against each other's stores, workers and clients.
set -euo pipefail
cd "$(dirname "$0")/.."
for commit in b9bdcac 846bf73 c4dc335; do
  TOPK_TEST_RELEASE=$(scripts/build-release.sh $commit) dotnet run --project tests -- -explicit only -class '*MixedReleaseTests'
done
