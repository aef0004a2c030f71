#!/usr/bin/env bash
# Runs studies on a loopback cluster, while a worker is killed and replaced every 10 s and the coordinator every ten minutes.
# Fails if a stored trial is lost, a healthy node is given up, or one of 200 replays of a study differs.
# It needs the installed topk and jq. Reports go to results/, and logs to results/logs/.
#   TOPK_STORE=postgres://localhost/topk scripts/run-under-faults.sh STUDY.yaml...
set -euo pipefail
: "${TOPK_STORE:?Name an empty PostgreSQL database, or one that holds these studies.}" "${1:?Name the study files.}"
store=$TOPK_STORE seed=127.0.0.1:2552 server=http://127.0.0.1:8080
unset TOPK_STORE
TOPK_TOKEN=$(od -An -N24 -tx1 /dev/urandom | tr -d ' \n')
export TOPK_TOKEN
logs=results/logs/$(date +%Y%m%d-%H%M%S)
mkdir -p "$logs"
touch "$logs/killed" "$logs/faults"

start_coordinator() {
  topk coordinator --store "$store" 2>>"$logs/coordinator.log" &
  coordinator=$!
}

start_worker() {
  topk worker --seeds "$seed" --threads 1 --allow-code 2>>"$logs/workers.log" &
  workers[$1]=$!
}

kill_node() {
  echo "$1" >>"$logs/killed"
  kill -9 "$1" || echo "The node $1 had ended by itself." >>"$logs/faults"
  wait "$1" 2>/dev/null || true
}

stored_trials() {
  topk status --json "$@" | jq '[.studies[].trials_done] | add'
}

replace_coordinator() {
  local acknowledged kept
  acknowledged=$(stored_trials --server "$server")
  kill_node "$coordinator"
  kept=$(stored_trials --store "$store")
  ((kept >= acknowledged)) || echo "Of $acknowledged stored trials, $kept are left." >>"$logs/faults"
  start_coordinator
}

# One worker more than there are cores, since one is always starting.
run_cluster() {
  local count=$(($(nproc) + 1)) turn=0
  trap 'kill "$coordinator" "${workers[@]}"; wait' EXIT
  start_coordinator
  for ((index = 0; index < count; index++)); do start_worker "$index"; done
  while sleep 10 && [[ ! -e $logs/finished ]]; do
    kill_node "${workers[turn % count]}"
    start_worker $((turn % count))
    ((++turn % 60)) || replace_coordinator
  done
}

run_cluster &
cluster=$!
trap 'touch "$logs/finished"; wait' EXIT

for study; do topk run "$study" --server "$server" --detach; done
for study; do topk run "$study" --server "$server" >/dev/null; done
echo "$(stored_trials --server "$server") trials are stored after $SECONDS s and $(wc -l <"$logs/killed") kills."

sed -n 's|.*/\([0-9]*\) is gone.*|\1|p' "$logs/coordinator.log" | { grep -vxFf "$logs/killed" || true; } | sed 's/.*/The healthy worker & was given up./' >>"$logs/faults"
grep -h 'Rejoining\|Set aside' "$logs/coordinator.log" >>"$logs/faults" || true
touch "$logs/finished"
wait "$cluster"

for study; do topk replay "$(basename "$study" .yaml)" --store "$store" --sample 200 --allow-code; done
cat "$logs/faults"
[[ ! -s $logs/faults ]]
