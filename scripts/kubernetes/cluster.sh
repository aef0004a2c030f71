# shellcheck shell=bash
# The way to the cluster, and back out of it. A part sets `prefix` to what its objects' names start with.
work=$(mktemp -d)
prefix='' namespace='' forwarder='' follower=''
undo=()
unset TOPK_STORE TOPK_SERVER
trap leave_namespace EXIT

kube() { kubectl --context "$context" --namespace "$namespace" "$@"; }

miss() { echo "MISSED: $*" | tee -a "$work/missed"; }

skip() { echo "Skipped: $*" | tee -a "$work/skipped"; }

fail() {
  echo "$* The logs are in $work." >&2
  exit 1
}

conclude() {
  [[ ! -s $work/missed ]] || fail "Checks that were missed: $(wc -l <"$work/missed")."
  if [[ -s $work/skipped ]]; then echo 'What was not skipped passed.'; else echo 'Everything passed.'; fi
  rm -r "$work"
}

await() {
  local end=$((SECONDS + 600))
  until "$@" 2>"$work/await.log"; do
    ((SECONDS < end)) || fail "Waited ten minutes for: $*. $(<"$work/await.log")"
    sleep 1
  done
}

# Takes what else will be done, if anything.
confirm_context() {
  local typed
  context=$(kubectl config current-context)
  echo "This starts and kills pods in the context '$context'${1:+, and $1}."
  read -rp 'Type its name to go on: ' typed || true
  [[ $typed == "$context" ]] || { echo 'That is not its name, so nothing was done.' >&2; exit 2; }
}

enter_namespace() {
  local name=topk-check-$1-$RANDOM
  kube create namespace "$name" --save-config >/dev/null
  namespace=$name
  kube label namespace "$namespace" pod-security.kubernetes.io/enforce=restricted >/dev/null
  mkdir "$work/$namespace"
  follow_logs &
  follower=$!
}

leave_namespace() {
  [[ -n $namespace ]] || return 0
  repair
  disconnect
  kill "$follower"
  kubectl --context "$context" delete namespace "$namespace" --timeout=5m >/dev/null
  namespace=''
}

# Runs the command in `undo`, so that no node stays broken when the script ends early.
repair() {
  ((${#undo[@]} == 0)) || "${undo[@]}" >/dev/null
  undo=()
}

# A pod's log goes with it, so each is copied as it is written.
follow_logs() {
  local name uid log
  while sleep 2; do
    while read -r name uid; do
      log=$work/$namespace/$name-$uid.log
      [[ -e $log ]] || kube logs --follow "$name" >"$log" 2>&1 &
    done < <(kube get pods --selector 'app in (coordinator,worker)' --field-selector status.phase=Running --no-headers \
      --output custom-columns=NAME:.metadata.name,UID:.metadata.uid 2>/dev/null)
  done
}

await_rollouts() {
  local workload
  for workload in $(kube get statefulsets,deployments --output name); do
    kube rollout status "$workload" --timeout=10m >/dev/null
  done
}

node_of() { kube get pod "$1" --output 'jsonpath={.spec.nodeName}'; }

sql() { kube exec "${prefix}postgres-0" -- psql --username topk --no-align --tuples-only --command "$1"; }

# As the chart's notes say to. Takes the Secret with the token.
connect() {
  disconnect
  kubectl --context "$context" --namespace "$namespace" port-forward "service/${prefix}api" :8080 >"$work/forward.log" 2>&1 &
  forwarder=$!
  await grep -qs 'Forwarding from 127' "$work/forward.log"
  TOPK_SERVER=http://$(grep -om1 '127.0.0.1:[0-9]*' "$work/forward.log")
  TOPK_TOKEN=$(kube get secret "$1" --output 'jsonpath={.data.token}' | base64 -d)
  export TOPK_SERVER TOPK_TOKEN
}

disconnect() {
  [[ -z $forwarder ]] || kill "$forwarder" 2>/dev/null || true
  rm -f "$work/forward.log"
  forwarder=''
  unset TOPK_SERVER
}
