#!/usr/bin/env bash
# Runs the scripts of `topk init --slurm` on a real Slurm of four nodes, in namespaces of its own with no route out. It takes about eight minutes.
# Array tasks are cancelled at random, and the head meets its time limit. The tables must equal a local run's, and no job may be left.
# Jobs whose workers start in unusual ways or are killed must finish, and one whose workers cannot start must end with the cause.
# It needs root, the installed topk, Python with NumPy, jq, and Debian's slurmctld, slurmd and slurm-client.
set -euo pipefail
repository=$(cd "$(dirname "$0")/.." && pwd)
[[ ${1:-} == --inside ]] || exec unshare --net --uts --mount --pid --fork --kill-child --mount-proc "$0" --inside
work=$(mktemp -d)
cd "$work"
export SLURM_CONF=$work/slurm/slurm.conf
unset TOPK_STORE TOPK_SERVER
RANDOM=1

fail() {
  echo "$* The logs are in $work." >&2
  exit 1
}

await() {
  local end=$((SECONDS + 600))
  until "$@" &>/dev/null; do
    ((SECONDS < end)) || fail "Waited ten minutes for: $*."
    sleep 1
  done
}

start_slurm() {
  hostname slurm
  ip link set lo up
  ip link add lan type bridge
  ip address add 10.78.0.1/24 dev lan
  ip link set lan up
  mkdir -p slurm/state slurm/node{1..4}
  printf '127.0.0.1 localhost\n10.78.0.1 slurm\n' >slurm/hosts
  mount --bind slurm/hosts /etc/hosts
  cat >"$SLURM_CONF" <<CONF
ClusterName=check
SlurmctldHost=slurm
SlurmUser=root
AuthType=auth/none
AuthInfo=cred_expire=10
CredType=cred/none
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_Core_Memory
DefMemPerCPU=1000
SchedulerParameters=sched_interval=2
SlurmdParameters=config_overrides
StateSaveLocation=$work/slurm/state
SlurmdSpoolDir=$work/slurm/%n
SlurmctldPidFile=$work/slurm/controller.pid
SlurmdPidFile=$work/slurm/%n.pid
NodeName=node[1-4] NodeHostname=slurm NodeAddr=10.78.0.1 Port=[7001-7004] CPUs=2 RealMemory=4000
PartitionName=all Nodes=ALL Default=YES
CONF
  slurmctld -D &>slurm/controller.log &
  for node in node{1..4}; do slurmd -D -N "$node" &>"slurm/$node.log" & done
  await has_idle_nodes
}

has_idle_nodes() { [[ $(sinfo --noheader --states=idle --format=%D) == 4 ]]; }

has_workers() { topk status --json --join study.share | jq --exit-status "(.workers | length) >= $1 and .studies[0].trials_done > 0"; }

has_restarted() { scontrol show job "$head" | grep 'Restarts=[1-9]'; }

is_queue_empty() { [[ -z $(squeue --noheader) ]]; }

cancel_a_task() {
  local running
  mapfile -t running < <(squeue --noheader --array --jobs "$array" --states=running --format=%i)
  ((${#running[@]})) || return 0
  if ((RANDOM % 2)); then
    scancel "${running[RANDOM % ${#running[@]}]}"
  else
    scancel --full --signal=KILL "${running[RANDOM % ${#running[@]}]}"
  fi
  echo >>cancelled
}

has_ended() { [[ -z $(squeue --noheader --jobs "$1") ]]; }

# Takes a folder's name, and flags for sbatch. Sets `job`.
submit_small_study() {
  mkdir "$work/$1"
  cd "$work/$1"
  cp ../models.py .
  echo '{code: models.py, estimators: unhurried-wins, trials: 400, grid: {n: 20, p: 0.5, L: 5, k: 2, delta: 1}}' >study.yaml
  topk init --slurm study.yaml &>/dev/null
  # Where a user would load a module, since --export=NONE leaves the PATH behind.
  sed -i "/^study=/i export TOPK_PYTHON='${TOPK_PYTHON:-$(command -v python3)}'" study.sbatch
  job=$(sbatch --parsable --nodes=2 --time=10 "${@:2}" study.sbatch)
  submitted=$SECONDS
}

# Takes what the job is, its state, and words of its log.
expect_end() {
  await has_ended "$job"
  scontrol show job "$job" | grep -q "JobState=$2" || fail "$1 is not $2."
  grep -q "$3" "topk-$job.log" || fail "$1 does not say '$3'."
  ((SECONDS - submitted < 120)) || fail "$1 took over two minutes."
  echo "$1 was $2 after $((SECONDS - submitted)) s."
  cd "$work"
}

check_workers_that_do_not_just_start() {
  submit_small_study no-export --export=NONE
  expect_end 'A job with --export=NONE' COMPLETED 'Computed 400 trials'

  # With no --cpus-per-task, Slurm sets no SLURM_CPUS_PER_TASK.
  submit_small_study exclusive --hold
  scancel "$job"
  sed -i '/^#SBATCH --cpus-per-task/d' study.sbatch
  job=$(sbatch --parsable --nodes=2 --time=10 --exclusive study.sbatch)
  expect_end 'A job with --exclusive' COMPLETED 'Computed 400 trials'

  PAUSE_SECONDS=0.2 submit_small_study killed
  await has_workers 2
  # This process namespace holds only what this script has started.
  pgrep -f '^[^ ]*topk worker' | xargs kill -KILL
  twin=$(sbatch --parsable --nodes=1 --time=10 study.sbatch)
  await has_ended "$twin"
  grep -q '"head": {' study.share/run.json || fail 'Submitting the job twice took the run away from its workers.'
  expect_end 'A job whose workers were killed, and that was submitted twice,' COMPLETED 'Computed 400 trials'

  TOPK_MEMORY=nonsense submit_small_study no-worker
  expect_end 'A job whose workers cannot start' FAILED 'No worker has been connected'
}

start_slurm
cp "$repository"/scripts/kubernetes/{study.yaml,models.py} .
check_workers_that_do_not_just_start
topk init --slurm study.yaml

# The estimator's pause keeps the study going until the head has been stopped once.
head=$(PAUSE_SECONDS=0.02 sbatch --parsable --nodes=2 --time=2 study.sbatch)
await has_workers 2
array=$(PAUSE_SECONDS=0.02 sbatch --parsable --array=1-8%2 study-workers.sbatch)
await has_workers 4
for _ in 1 2 3 4; do
  sleep $((5 + RANDOM % 10))
  cancel_a_task
done
await has_restarted
await is_queue_empty
echo "The head was requeued $(grep -c 'back into the queue' "topk-$head.log") times, and $(wc -l <cancelled) array tasks were cancelled."

scontrol show job "$head" | grep -q 'JobState=COMPLETED' || fail 'The head did not complete.'
! pgrep -af 'topk (run|worker)' || fail 'A process was left behind.'
topk export check --out results/check/trials.csv
topk run study.yaml --store local.db --out local &>local.log
topk export check --store local.db --out local/trials.csv
for table in local/*.csv; do
  cmp "$table" "results/check/${table#local/}" || fail "$table differs."
done
echo "After $SECONDS s the queue is empty, and every table equals a local run's."
rm -r "$work"
