#!/bin/bash
# Runs a study on all the nodes of one allocation, and goes back into the queue until the study is done.
# Submit it from this folder, which the nodes must share. Set the sizes below, or on the command line of sbatch.
#SBATCH --job-name=topk
#SBATCH --nodes=1-4
#SBATCH --ntasks-per-node=1
#SBATCH --cpus-per-task=2
#SBATCH --time=04:00:00
#SBATCH --signal=B:USR1@60
#SBATCH --requeue
#SBATCH --output=topk-%j.log
#SBATCH --open-mode=append

study=@STUDY@
share=@SHARE@
most_restarts=50

# Under --export=NONE the PATH may lack it.
topk=$(command -v topk || echo @TOPK@)

progress() { "$topk" status --json 2>/dev/null | grep '"fits_done"'; }

has_finished() { grep -qs '"isFinished": true' "$share/run.json"; }

# Runs a command again whenever it ends before the study has, but not if that happens at once three times in a row.
keep_running() {
  local quick_ends=0 started
  until has_finished || ((quick_ends == 3)); do
    started=$SECONDS
    "$@"
    ((SECONDS - started < 20 ? quick_ends++ : (quick_ends = 0)))
    sleep 1
  done
}

# The workers run the study's own code, if it has any. Each task restarts its own, and srun is restarted if all its tasks end.
start_workers() {
  until grep -qs '"head": {' "$share/run.json"; do sleep 1; done
  export share
  export -f has_finished keep_running
  keep_running srun --export=ALL ${SLURM_CPUS_PER_TASK:+--cpus-per-task="$SLURM_CPUS_PER_TASK"} --kill-on-bad-exit=0 --wait=0 \
    bash -c 'keep_running "$@"' worker "$topk" worker --join "$share" --allow-code
}

before=$(progress)
"$topk" run "$study" --share "$share" --threads 0 --worker-timeout 75s &
head=$!
start_workers &

# A report might not fit into the last minute, so the run is stopped without one.
warned=false
trap 'warned=true; kill -TERM "$head"' USR1
wait "$head"
code=$?
if $warned; then
  wait "$head"
  code=$?
fi

if $warned && ((code > 2 && ${SLURM_RESTART_COUNT:-0} < most_restarts)); then
  if [[ $(progress) == "$before" ]] || ! progress | grep -q '[1-9]'; then
    echo 'The time is nearly up, and no trial was stored, so this job does not go back into the queue. One trial may need more than its time.'
    exit 1
  fi
  echo 'The time is nearly up, so this job goes back into the queue.'
  scontrol requeue "$SLURM_JOB_ID"
fi

# Slurm ends whatever is left of the workers.
exit "$code"
