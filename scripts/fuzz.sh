#!/usr/bin/env bash
# Runs the fuzz tests on many more inputs than CI does: scripts/fuzz.sh [INPUTS] [FIRST SEED]
set -euo pipefail
cd "$(dirname "$0")/.."
TOPK_FUZZ_INPUTS="${1:-150000}" TOPK_FUZZ_SEED="${2:-0}" dotnet test --filter 'FuzzTests|BinomialLaneTests'
