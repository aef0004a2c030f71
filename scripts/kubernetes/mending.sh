# shellcheck shell=bash disable=SC2154,SC2034
# Mistakes that `helm upgrade` alone must mend, and what befalls a single coordinator.
readonly MOST_RESTART_STALL=15
readonly WITH_STUDY=(--set-file "study=$STUDY" --set-file files.models.py=scripts/kubernetes/models.py --set "workers.threads=1,workers.env.PAUSE_SECONDS=0.2")

check_mending() {
  prefix=check-
  enter_namespace mending
  chart install check deploy/k8s/chart --set image="$1",database.builtIn.image=localhost/no-such-image:1 "${WITH_STUDY[@]}"
  await has_pod_in_state check-postgres-0 'ErrImage|BackOff'
  upgrade --set database.builtIn.image="$(helm show values deploy/k8s/chart | sed -n 's/^    image: //p')"
  await_progress
  echo 'An upgrade has mended a wrong image of the database.'

  remember_journal
  chart upgrade check deploy/k8s/chart --reset-then-reuse-values --set database.builtIn.resources.requests.cpu=1000,database.builtIn.resources.limits.cpu=1000
  await has_pod_in_state check-postgres-0 Pending
  check_drain_without_database
  upgrade --set database.builtIn.resources.requests.cpu=100m,database.builtIn.resources.limits.cpu=2
  await_progress
  check_journal_is_kept 'an impossible request and the upgrade that mended it'

  timed 'An upgrade with a broken study' upgrade_with_a_typo
  awk "BEGIN { exit !($stall <= $MOST_STALL) }" || miss 'It has held up the running study.'
  timed 'The only coordinator is restarted' restart_coordinator
  awk "BEGIN { exit !($stall < $MOST_RESTART_STALL) }" || miss "That is not under $MOST_RESTART_STALL s."

  kube scale deployment/check-worker --replicas=1 >/dev/null
  upgrade --set-file study="$STUDY" --set workers.env.PAUSE_SECONDS=0
  echo 'An upgrade works after a broken study, and after kubectl scale.'
  connect check-secrets
  check_equal_to_a_local_run check "$STUDY"
  leave_namespace
}

check_released_chart() {
  [[ -n ${RELEASE_IMAGE:-} ]] || { skip "the upgrade of the chart from $RELEASE, which needs RELEASE_IMAGE." && return; }
  prefix=check-
  enter_namespace released-chart
  mkdir "$work/released-chart"
  git archive "$RELEASE" deploy/k8s/chart | tar -x -C "$work/released-chart"
  chart install check "$work/released-chart/deploy/k8s/chart" --set image="$RELEASE_IMAGE" "${WITH_STUDY[@]}"
  await_progress
  remember_journal

  # That chart cannot mend this.
  chart upgrade check "$work/released-chart/deploy/k8s/chart" --reset-then-reuse-values --set database.builtIn.image=localhost/no-such-image:1
  await has_pod_in_state check-postgres-0 'ErrImage|BackOff'
  chart upgrade check deploy/k8s/chart --reset-values --set image="$1" "${WITH_STUDY[@]}" --set workers.env.PAUSE_SECONDS=0
  await_rollouts
  check_journal_is_kept "the upgrade of a broken installation of $RELEASE"

  cp scripts/kubernetes/{study.yaml,models.py} "$work"
  echo 'revision: 2' >>"$work/study.yaml"
  connect check-secrets
  check_equal_to_a_local_run check "$work/study.yaml"
  leave_namespace
}

has_pod_in_state() { kube get pod "$1" --no-headers | grep -qE "$2"; }

upgrade_with_a_typo() {
  sed 's/^estimators/estimatrs/' "$STUDY" >"$work/typo.yaml"
  if chart upgrade check deploy/k8s/chart --reset-then-reuse-values --set-file study="$work/typo.yaml" 2>"$work/typo.log"; then
    miss 'The upgrade with a typo did not fail.'
  fi
  grep -q estimatrs "$work/typo.log" || miss "Helm's output does not name the typo."
}

restart_coordinator() {
  kube rollout restart statefulset/check-coordinator >/dev/null
  await_rollouts
}

check_drain_without_database() {
  [[ -n ${NODE_HOOK:-} ]] || { skip 'a drain while the database is down, which needs NODE_HOOK.' && return; }
  await has_pod_in_state check-coordinator-0 0/1
  victim=$(node_of check-coordinator-0)
  undo=(kube uncordon "$victim")
  if kube drain "$victim" --pod-selector app=coordinator --delete-emptydir-data --timeout=2m &>"$work/drain.log"; then
    echo "The coordinator's node was drained while the database was down."
  else
    miss "The coordinator's node cannot be drained while the database is down."
  fi
  repair
}
