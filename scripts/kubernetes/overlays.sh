# shellcheck shell=bash disable=SC2154,SC2034
# The small overlay of the last release, with three coordinators, upgraded to today's under a running study.
readonly RELEASE=c4dc335

check_overlays() {
  [[ -n ${RELEASE_IMAGE:-} ]] || { skip "the upgrade of the overlays from $RELEASE, which needs RELEASE_IMAGE." && return; }
  prefix=''
  enter_namespace overlays
  topk secrets "$work/secrets-of-overlays" &>/dev/null
  mkdir "$work/released" "$work/current"
  git archive "$RELEASE" deploy/k8s | tar -x -C "$work/released"
  git ls-files deploy/k8s | tar -c -T - | tar -x -C "$work/current"

  apply_overlay released "$RELEASE_IMAGE" 0.2
  await_progress
  timed "Undisturbed, on $RELEASE" sleep 20
  remember_journal
  timed "The overlay is upgraded from $RELEASE" apply_overlay current "$1" 0.2
  check_journal_is_kept 'the upgrade'
  apply_overlay current "$1" 0

  # The study keeps the revision that it was stored with.
  cp scripts/kubernetes/{study.yaml,models.py} "$work"
  echo 'revision: 2' >>"$work/study.yaml"
  connect "$(kube get secrets --output name | sed -n 's|^secret/credentials|credentials|p')"
  check_equal_to_a_local_run check "$work/study.yaml"
  leave_namespace
}

# Takes the copy's folder, the image and the estimator's pause.
apply_overlay() {
  local overlays=$work/$1/deploy/k8s
  cp -rT "$work/secrets-of-overlays" "$overlays/base/secrets"
  mkdir -p "$overlays/check"
  cp scripts/kubernetes/{study.yaml,models.py} "$overlays/check"
  cat >"$overlays/check/kustomization.yaml" <<YAML
namespace: $namespace
resources: [../small]
images: [{name: topk, newName: "${2%:*}", newTag: "${2##*:}"}]
replicas: [{name: coordinator, count: 3}]
configMapGenerator:
  - {name: study, namespace: topk, behavior: replace, files: [study.yaml, models.py]}
  - name: cluster
    namespace: topk
    behavior: merge
    literals: ["TOPK_SEEDS=coordinator-0.coordinators:2552,coordinator-1.coordinators:2552,coordinator-2.coordinators:2552"]
patches:
  - target: {kind: Deployment, name: worker}
    patch: |
      - {op: add, path: /spec/template/spec/containers/0/args/-, value: --allow-code}
      - {op: add, path: /spec/template/spec/containers/0/args/-, value: --threads=1}
      - {op: add, path: /spec/template/spec/containers/0/env/-, value: {name: PAUSE_SECONDS, value: "$3"}}
      - {op: replace, path: /spec/template/spec/containers/0/resources/requests/cpu, value: 500m}
YAML
  kube apply --kustomize "$overlays/check" >/dev/null
  await_rollouts
}
