# shellcheck shell=bash disable=SC2154
# What is read off the cluster: stalls, downed nodes, memory and results.

last_write() { sql 'SELECT coalesce(max(ordering), 0) FROM topk_journal'; }

has_written_since() {
  local latest
  latest=$(last_write) && ((latest > $1 + 3))
}

await_progress() {
  await last_write >"$work/mark"
  await has_written_since "$(<"$work/mark")"
}

# Runs a step, and sets `stall` to the longest time between two writes to the journal, from before the step until after it.
timed() {
  local label=$1 mark
  note_memory
  mark=$(last_write)
  "${@:2}"
  await_progress
  stall=$(sql "SELECT round(max(gap) / 1e7, 1) FROM
    (SELECT created - lag(created) OVER (ORDER BY ordering) AS gap FROM topk_journal WHERE ordering >= $mark) AS gaps")
  printf '%-58s stalled %5s s\n' "$label" "$stall"
}

journal_digest() { sql "SELECT count(*), md5(string_agg(md5(message), '' ORDER BY ordering)) FROM topk_journal WHERE ordering <= $remembered_write"; }

# Lost trials would be computed again to the same bytes, so the export cannot show a loss.
remember_journal() {
  remembered_write=$(last_write)
  remembered_digest=$(journal_digest)
}

check_journal_is_kept() {
  if [[ $(journal_digest) == "$remembered_digest" ]]; then
    echo "All ${remembered_digest%|*} earlier writes are whole after $1."
  else
    miss "Writes were lost or changed by $1."
  fi
}

check_no_node_was_downed() {
  local complaints restarts
  complaints=$(cat "$work/$namespace"/*.log | grep -cE 'Rejoining the cluster|died or fell silent' || true)
  restarts=$(kube get pods --output json | jq '[.items[].status.containerStatuses[]?.restartCount] | add')
  grep -q 'Coordinating the store' "$work/$namespace"/*.log || fail 'The logs were not copied.'
  ((complaints + restarts == 0)) || miss "$complaints healthy nodes were given up, and $restarts containers restarted."
}

# Adds up the peaks of a container's processes. That is an upper bound, since they share pages.
note_memory() {
  local pod container limit
  while read -r pod container limit; do
    kube exec "$pod" --container "$container" -- sh -c 'exec grep -hs VmHWM /proc/[0-9]*/status' 2>/dev/null |
      awk -v name="$container $limit" '{ sum += $2 } END { if (sum) print name, int(sum / 1024) }' >>"$work/memory" || true
  done < <(kube get pods --output json |
    jq -r '.items[] | .metadata.name as $pod | (.spec.containers + .spec.initContainers)[] | "\($pod) \(.name) \(.resources.limits.memory)"')
}

check_memory() {
  local container limit peak
  note_memory
  for container in coordinator worker postgres submit; do
    read -r _ limit peak < <(grep "^$container " "$work/memory" | sort -k3nr) || { miss "The memory of $container was never read." && continue; }
    printf '%-58s peaked at %s MiB of %s\n' "The container $container" "$peak" "$limit"
    ((peak * 1024 * 1024 <= $(numfmt --from=auto "$limit"))) || miss "$container is over its limit."
  done
}

study_has() { topk status --json "$1" | jq --exit-status ".studies[0] | $2" >/dev/null; }

# Takes the study's name and file.
check_equal_to_a_local_run() {
  local name=$1 local_store=$work/$namespace/local.db
  await study_has "$name" '.state == "finished"'
  study_has "$name" '.trials_failed + .trials_set_aside == 0' || miss "Trials of $name failed or are set aside."
  ! grep -h 'Set aside' "$work/$namespace"/*.log || miss 'Trials were set aside on the way.'
  topk export "$name" --out "$work/cluster.csv" 2>/dev/null
  env -u TOPK_SERVER topk run "$2" --store "$local_store" --out "$work/$namespace/report" &>"$work/local.log"
  env -u TOPK_SERVER topk export "$name" --store "$local_store" --out "$work/local.csv" 2>/dev/null
  if cmp "$work/cluster.csv" "$work/local.csv"; then
    echo "The $(($(wc -l <"$work/local.csv") - 1)) trials of $name equal a local run's."
  else
    miss "The trials of $name differ from a local run's."
  fi
}
