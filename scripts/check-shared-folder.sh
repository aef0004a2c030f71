#!/usr/bin/env bash
# Gives one SQLite store to two mounts whose locks do not see each other, in 50 seeded mixes of runs, reads and kill -9. It needs root and bindfs.
set -euo pipefail
cd "$(dirname "$0")/.."
CI=true dotnet run --project tests -- -failSkips -explicit only -class '*SharedStoreTests'
