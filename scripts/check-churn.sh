#!/usr/bin/env bash
# Twelve workers, one killed and replaced every 4 s for five minutes: with one coordinator, and with three. Needs root, for network namespaces.
set -euo pipefail
cd "$(dirname "$0")/.."
CI=true dotnet run --project tests -- -explicit only -showLiveOutput -parallel none -class '*ChurnTests'
