#!/usr/bin/env bash
# Checks what is deployed: the image under the manifests and a real Prometheus, the image with Python, and an x64 store replayed on ARM64.
# With --stand-ins, the base images are made from Debian and this machine's SDK in place of being pulled.
# Needs root on x64, what .ci/run needs and installs, and: buildah debootstrap prometheus qemu-user libc6-arm64-cross libstdc++6-arm64-cross.
set -euo pipefail
cd "$(dirname "$0")/.."
work=$(mktemp -d)
trap 'rm -rf --one-file-system "$work"' EXIT
export BUILDAH_ISOLATION=chroot

buildah() { command buildah --root "$work/images" --runroot "$work/run" --storage-driver vfs "$@"; }

make_stand_ins() {
  local container root
  container=$(buildah from scratch)
  root=$(buildah mount "$container")
  debootstrap --variant=minbase --include=libicu72,libssl3 bookworm "$root" >/dev/null
  cp -a "$(dirname "$(readlink -f "$(command -v dotnet)")")" "$root/usr/share/dotnet"
  ln -s /usr/share/dotnet/dotnet "$root/usr/bin/dotnet"
  touch "$root/etc/hosts"
  buildah config --env PATH=/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin "$container"
  read -r sdk runtime _ < <(sed -nE 's/^FROM (--platform=\S+ )?(\S+).*/\2/p' Dockerfile | xargs)
  buildah commit --quiet "$container" "$sdk"
  rm -r "$root"/usr/share/dotnet/{sdk,packs}
  buildah commit --quiet --rm "$container" "$runtime"
}

check_image() {
  local options=() container
  if [[ "${1:-}" == --stand-ins ]]; then
    make_stand_ins
    # The build then finds every package in this machine's folder.
    dotnet restore src/Cli -r linux-x64 --artifacts-path "$work/restored"
    options=(--pull-never --volume "$HOME/.nuget/packages:/root/.nuget/packages" --env NuGetAudit=false)
  fi
  buildah bud "${options[@]}" --tag topk .
  container=$(buildah from --pull-never topk)
  TOPK_TEST_IMAGE_ROOT=$(buildah mount "$container") TOPK_TEST_IMAGE_JSON=$(buildah inspect --type image topk) CI=true \
    dotnet run --project tests -- -explicit only -class '*ImageTests'

  buildah bud "${options[@]}" --target python --tag topk-python .
  container=$(buildah from --pull-never topk-python)
  buildah run "$container" -- sh -c 'topk init --code python && topk run study.yaml'
}

check_image "$@"
scripts/check-arm64.sh
echo 'The release passed.'
