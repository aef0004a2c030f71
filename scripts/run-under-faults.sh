#!/usr/bin/env bash
# Runs studies on the chart, while a worker is killed every 20 s and the coordinator every ten minutes.
# Fails if a stored write is lost, a trial fails or is set aside, a healthy worker is given up, or one of 200 replays of a study differs.
#   NODE_HOOK=PROGRAM scripts/run-under-faults.sh IMAGE STUDY.yaml...
# `PROGRAM kill NODE CONTAINER` must send SIGKILL to the container with that id, which no pod can do to itself.
# It needs what check-kubernetes.sh needs, and asks for the context's name as that does. Reports and a dump of the store go to results/.
set -euo pipefail
: "${NODE_HOOK:?Name the program that kills a container.}" "${2:?Name the image and the study files.}"
scripts=$(dirname "$0") image=$1 studies=("${@:2}")
readonly KILL_SECONDS=20 COORDINATOR_TURN=30
# shellcheck source=scripts/kubernetes/cluster.sh
source "$scripts/kubernetes/cluster.sh"
# shellcheck source=scripts/kubernetes/measure.sh
source "$scripts/kubernetes/measure.sh"

# The pod goes too, or its restarts would come ever later.
kill_oldest() {
  local pod node container
  read -r pod node container < <(kube get pods --selector "app=$1" --output json | jq -r '
    [.items[] | select(.metadata.deletionTimestamp == null and .status.containerStatuses[0].ready)] | min_by(.metadata.creationTimestamp) // empty
    | "\(.metadata.name) \(.spec.nodeName) \(.status.containerStatuses[0].containerID | sub(".*//"; ""))"') || return 0
  echo "$pod" >>"$work/killed"
  "$NODE_HOOK" kill "$node" "$container"
  kube delete pod "$pod" --wait=false >/dev/null
}

replace_coordinator() {
  remember_journal
  kill_oldest coordinator
  await_progress
  await_rollouts
  check_journal_is_kept 'a kill of the coordinator'
  connect faults-secrets
}

total() { topk status --json | jq "[.studies[] | $1] | add"; }

run_to_the_end() {
  local turn=0 start=$SECONDS study
  for study in "${studies[@]}"; do topk run "$study" --detach; done
  until [[ $(total 'if .state == "running" then 1 else 0 end') == 0 ]]; do
    sleep "$KILL_SECONDS"
    if ((++turn % COORDINATOR_TURN)); then kill_oldest worker; else replace_coordinator; fi
  done
  echo "$(total .trials_done) trials are stored after $((SECONDS - start)) s and $(wc -l <"$work/killed") kills."
}

check_results() {
  local study name
  (($(total '.trials_failed + .trials_set_aside') == 0)) || miss 'Trials failed or are set aside.'
  ! grep -h 'Rejoining\|Set aside' "$work/$namespace"/*coordinator*.log || miss 'A coordinator rejoined, or set trials aside on the way.'
  ! grep -h 'died or fell silent' "$work/$namespace"/*coordinator*.log | grep -vFf "$work/killed" || miss 'Healthy workers were given up.'
  for study in "${studies[@]}"; do
    name=$(basename "$study" .yaml)
    topk report "$name" >/dev/null
    topk replay "$name" --sample 200 --allow-code || miss "A replay of $name differs."
  done
}

# The namespace takes the store with it, so that is saved however the script ends.
save_and_leave() {
  [[ -z $namespace ]] || kube exec faults-postgres-0 -- pg_dump --username topk --format=custom >results/topk.dump || true
  leave_namespace
}

confirm_context 'kills their containers on its nodes'
mkdir -p results
trap save_and_leave EXIT
prefix=faults-
enter_namespace faults
: >"$work/killed"
helm --kube-context "$context" --namespace "$namespace" install faults "$scripts/../deploy/k8s/chart" \
  --set image="$image",workers.replicas=3,workers.threads=1,workers.allowCode=true >/dev/null
await_rollouts
connect faults-secrets
run_to_the_end
check_results
save_and_leave
conclude
