# shellcheck shell=bash disable=SC2154,SC2034
# One release of the chart, with three coordinators, through every fault.
readonly STUDY=scripts/kubernetes/study.yaml RESTARTS=${RESTARTS:-10} MOST_STALL=5 CUT_SECONDS=60 FILE_BYTES=15000000

check_campaign() {
  prefix=check-
  enter_namespace campaign
  install_chart "$1"
  secrets >"$work/secrets"
  timed 'Undisturbed' sleep 20
  check_rolling_restarts
  check_node_faults
  timed 'The database pod is deleted' replace_database
  check_scaling
  timed 'helm upgrade, which replaces every pod of topk' upgrade --set workers.env.PAUSE_SECONDS=0.1 --set coordinators.resources.requests.cpu=200m
  note_memory
  upgrade --set workers.env.PAUSE_SECONDS=0
  connect check-secrets
  check_equal_to_a_local_run check "$STUDY"
  check_large_file
  check_reinstalling "$1"
  check_memory
  leave_namespace
}

chart() { helm --kube-context "$context" --namespace "$namespace" "$@" >/dev/null; }

install_chart() {
  chart install check deploy/k8s/chart --set image="$1" --set-file study="$STUDY" --set-file files.models.py=scripts/kubernetes/models.py \
    --set coordinators.replicas=3,workers.replicas=3,workers.threads=1,workers.env.PAUSE_SECONDS=0.2
  await has_submitted
  await_rollouts
}

has_submitted() { [[ $(last_write) -gt 0 ]]; }

upgrade() {
  chart upgrade check deploy/k8s/chart --reset-then-reuse-values "$@"
  await_rollouts
}

secrets() { kube get secret check-secrets --output 'jsonpath={.data}'; }

restart_all() {
  kube rollout restart statefulset/check-coordinator deployment/check-worker >/dev/null
  await_rollouts
}

check_rolling_restarts() {
  local round
  for round in $(seq "$RESTARTS"); do
    timed "Rolling restart $round of coordinators and workers" restart_all
    awk "BEGIN { exit !($stall <= $MOST_STALL) }" || miss "That is over $MOST_STALL s."
  done
  check_no_node_was_downed
}

active_coordinator() {
  local pod
  for pod in check-coordinator-{0,1,2}; do
    kube logs "$pod" --timestamps | sed -n "s/ .*Coordinating the store.*/ $pod/p"
  done | sort | tail -1 | cut -d' ' -f2
}

# Sets `victim` to the active coordinator's node. The database's is spared, since no work goes on without it.
choose_victim() {
  local active
  until active=$(active_coordinator) && victim=$(node_of "$active") && [[ $victim != "$(node_of check-postgres-0)" ]]; do
    kube delete pod "$active" >/dev/null
    await_progress
    await_rollouts
  done
}

check_node_faults() {
  [[ -n ${NODE_HOOK:-} ]] || { skip 'a dead node, a cut cable and a drained node, which need NODE_HOOK.' && return; }
  choose_victim
  timed "The active coordinator's node dies" break_node stop start
  choose_victim
  timed "The active coordinator's node is cut off" break_node cut mend
  choose_victim
  timed "The active coordinator's node is drained" drain_node
}

# The work must go on before the node is back.
break_node() {
  local end=$((SECONDS + CUT_SECONDS))
  undo=("$NODE_HOOK" "$2" "$victim")
  "$NODE_HOOK" "$1" "$victim"
  await_progress
  sleep $((end > SECONDS ? end - SECONDS : 0))
  repair
  kube wait --for=condition=Ready "node/$victim" --timeout=10m >/dev/null
  await_rollouts
}

drain_node() {
  undo=(kube uncordon "$victim")
  kube drain "$victim" --pod-selector app.kubernetes.io/name=topk,app.kubernetes.io/instance=check --delete-emptydir-data --timeout=10m &>"$work/drain.log"
  await_rollouts
  repair
}

replace_database() { kube delete pod check-postgres-0 >/dev/null; }

has_no_workers() { [[ -z $(kube get pods --selector app=worker --output name) ]]; }

stop_workers() {
  upgrade --set workers.replicas=0
  await has_no_workers
}

through_no_workers() {
  stop_workers
  upgrade --set workers.replicas=2
}

check_scaling() {
  timed 'Workers are scaled to 1' upgrade --set workers.replicas=1
  timed 'Workers are scaled to 6' upgrade --set workers.replicas=6
  timed 'Workers are scaled to 0, and then to 2' through_no_workers
}

write_large_study() {
  cp scripts/kubernetes/models.py "$work/large.py"
  head -c $((FILE_BYTES * 3 / 4)) /dev/urandom | base64 --wrap=10000 | sed 's/^/#/' >>"$work/large.py"
  echo '{code: large.py, estimators: unhurried-wins, trials: 20, grid: {n: 20, p: 0.5, L: 5, k: 2, delta: 1}}' >"$work/large.yaml"
}

check_large_file() {
  [[ -n ${NODE_HOOK:-} ]] || { skip 'a large file on a slow link, which needs NODE_HOOK.' && return; }
  local slow_node started received
  note_memory
  stop_workers
  write_large_study
  topk run "$work/large.yaml" --detach &>"$work/large.log"
  slow_node=$(kube get nodes --selector '!node-role.kubernetes.io/control-plane' --output name | cut -d/ -f2 |
    grep -vxF -e "$(node_of "$(active_coordinator)")" -e "$(node_of check-postgres-0)" | sed -n 1p)
  undo=("$NODE_HOOK" fast "$slow_node")
  "$NODE_HOOK" slow "$slow_node"
  started=$SECONDS
  upgrade --set workers.replicas=1 --set-json "workers.nodeSelector={\"kubernetes.io/hostname\": \"$slow_node\"}"
  await study_has large '.state == "finished"'
  received=$(kube exec deployment/check-worker -- cat /proc/net/dev | awk '$1 == "eth0:" { print $2 }')
  echo "A worker received $received bytes for a file of $(wc -c <"$work/large.py") at 10 Mbit/s, and had finished $((SECONDS - started)) s after it was asked for."
  ((received > FILE_BYTES && received < FILE_BYTES * 5 / 4)) || miss 'That is not one copy.'
  repair
  check_equal_to_a_local_run large "$work/large.yaml"
}

check_reinstalling() {
  note_memory
  remember_journal
  chart uninstall check --wait --cascade foreground
  install_chart "$1"
  check_journal_is_kept 'uninstalling and installing again'
  secrets | cmp --quiet - "$work/secrets" || miss 'The secrets have changed.'
}
