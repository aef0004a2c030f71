# shellcheck shell=bash disable=SC2154,SC2034
# A campaign that nobody watches: it ends by itself, is extended, backed up and restored, and its results are taken home.
readonly MOST_LINGERING=60

check_ending() {
  prefix=check-
  enter_namespace ending
  mkdir "$work/project"
  cp scripts/kubernetes/models.py "$work/project"
  write_small_study 200
  chart install check deploy/k8s/chart --set image="$1",stopWhenDone=true,workers.threads=1 \
    --set-file study="$work/project/study.yaml" --set-file folder=<(tar -cz -C "$work/project" . | base64)
  await_end 1

  write_small_study 400
  chart upgrade check deploy/k8s/chart --reset-then-reuse-values --set-file study="$work/project/study.yaml"
  await_end 2
  check_backup
  check_taking_home
  check_failure_is_seen
  chart uninstall check
  kube get persistentvolumeclaim/data-check-postgres-0 >/dev/null || miss 'The results went with the release.'
  leave_namespace
}

write_small_study() {
  echo "{code: models.py, estimators: [mle, unhurried-wins], trials: $1, grid: {n: 40, p: 0.5, L: [5, 20], k: 3, delta: 0.6}}" >"$work/project/study.yaml"
}

has_no_running_workers() { [[ -z $(kube get pods --selector app=worker --field-selector status.phase!=Succeeded --output name) ]]; }

# As the manual says to. It and the next take the release's revision.
study_succeeds() {
  kube wait "job/check-study-$1" --for=jsonpath='{.status.conditions[0].status}'=True --timeout=10m >/dev/null
  kube wait "job/check-study-$1" --for=condition=Complete --timeout=30s &>/dev/null
}

await_end() {
  local lingered
  study_succeeds "$1" || fail "The study of revision $1 has failed."
  await has_no_running_workers
  lingered=$(($(date +%s) - $(sql 'SELECT max(created) / 10000000 - 62135596800 FROM topk_journal')))
  echo "Revision $1 has ended, and its workers were gone $lingered s after the last write."
  ((lingered <= MOST_LINGERING)) || miss "That is over $MOST_LINGERING s."
}

# The manual's steps.
check_backup() {
  remember_journal
  kube exec check-postgres-0 -- pg_dump --username topk --format=custom topk >"$work/topk.dump"
  sql 'TRUNCATE topk_journal' >/dev/null
  kube scale statefulset/check-coordinator --replicas=0 >/dev/null
  kube wait pod --selector app=coordinator --for=delete >/dev/null
  kube exec --stdin check-postgres-0 -- pg_restore --username topk --dbname topk --clean --if-exists --single-transaction <"$work/topk.dump"
  kube scale statefulset/check-coordinator --replicas=1 >/dev/null
  await_rollouts
  check_journal_is_kept 'a backup, a loss and a restore'
}

check_taking_home() {
  local server table
  connect check-secrets
  topk wait check &>"$work/wait.log" || miss 'topk wait failed on a finished study.'
  server=$TOPK_SERVER
  unset TOPK_SERVER
  topk merge "$server" --store "$work/home.db" &>"$work/merge.log"
  topk report check --store "$work/home.db" --out "$work/home" --require-complete &>"$work/report.log"
  topk run "$work/project/study.yaml" --store "$work/alone.db" --out "$work/alone" &>"$work/local.log"
  for table in "$work"/alone/*.csv; do
    cmp "$table" "$work/home/${table##*/}" || miss "${table##*/} differs from a local run's."
  done
  echo "The tables of the merged store were compared with a local run's."
}

check_failure_is_seen() {
  printf '\n\n@estimator\ndef fussy(data):\n    assert data.n != 40\n    return unhurried_wins(data)\n' >>"$work/project/models.py"
  echo '{code: models.py, estimators: fussy, trials: 2, grid: {n: [10, 40], p: 0.9, L: 5, k: 3, delta: 0.6}}' >"$work/project/study.yaml"
  chart upgrade check deploy/k8s/chart --reset-then-reuse-values \
    --set-file study="$work/project/study.yaml" --set-file folder=<(tar -cz -C "$work/project" . | base64)
  ! study_succeeds 3 || miss 'A study with failed trials seems to have succeeded.'
  kube logs job/check-study-3 --container submit | grep -q AssertionError || miss "The failed Job's log lacks the cause."
  await has_no_running_workers
  echo 'A study with failed trials fails its Job, and its workers go.'
}
