#!/usr/bin/env bash
# Runs campaigns through what a cluster and its operators do to them, and compares their trials with a local run's. It takes about 30 minutes.
#   scripts/check-kubernetes.sh IMAGE [campaign] [ending] [mending] [released-chart] [overlays]
# IMAGE is the Dockerfile's target `python`. It needs kubectl, helm, jq, and the same topk and NumPy here.
# It uses the context that KUBECONFIG names, once that name is typed, and namespaces of its own, which it deletes.
#   NODE_HOOK      A program that takes stop, start, cut, mend, slow (to 10 Mbit/s) or fast, and a node's name.
#                  Without it no node is touched, not even drained.
#   RELEASE_IMAGE  The image of c4dc335, with Python. Its chart and overlays are upgraded to today's.
set -euo pipefail
cd "$(dirname "$0")/.."
image=${1:?Name the image.}
parts=${*:2}
source scripts/kubernetes/cluster.sh
source scripts/kubernetes/measure.sh
source scripts/kubernetes/campaign.sh
source scripts/kubernetes/ending.sh
source scripts/kubernetes/mending.sh
source scripts/kubernetes/overlays.sh

confirm_context "${NODE_HOOK:+drains, stops and cuts off its nodes}"
for part in ${parts:-campaign ending mending released-chart overlays}; do
  case $part in
    campaign) check_campaign "$image" ;;
    ending) check_ending "$image" ;;
    mending) check_mending "$image" ;;
    released-chart) check_released_chart "$image" ;;
    overlays) check_overlays "$image" ;;
    *) fail "There is no part '$part'." ;;
  esac
done
conclude
