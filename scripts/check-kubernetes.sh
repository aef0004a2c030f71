#!/usr/bin/env bash
# Runs a campaign through what a cluster does to its pods, and compares its trials with a local run's. It takes about 15 minutes.
#   scripts/check-kubernetes.sh IMAGE [campaign] [overlays]
# IMAGE is the Dockerfile's target `python`. It needs kubectl, helm, jq, and the same topk and NumPy here.
# It uses the context that KUBECONFIG names, once that name is typed, and namespaces of its own, which it deletes.
#   NODE_HOOK      A program that takes stop, start, cut, mend, slow (to 10 Mbit/s) or fast, and a node's name.
#                  Without it no node is touched, not even drained.
#   RELEASE_IMAGE  The image of c4dc335, with Python. The overlays are upgraded from it.
set -euo pipefail
cd "$(dirname "$0")/.."
image=${1:?Name the image.}
parts=${*:2}
source scripts/kubernetes/cluster.sh
source scripts/kubernetes/measure.sh
source scripts/kubernetes/campaign.sh
source scripts/kubernetes/overlays.sh

confirm_context "${NODE_HOOK:+drains, stops and cuts off its nodes}"
for part in ${parts:-campaign overlays}; do
  case $part in
    campaign) check_campaign "$image" ;;
    overlays) check_overlays "$image" ;;
    *) fail "There is no part '$part'." ;;
  esac
done
conclude
