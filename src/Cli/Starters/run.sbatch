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

# The last run may have left word that it has finished.
rm -f "$share/run.json"
topk run "$study" --share "$share" --threads 0 &
head=$!

# The workers run the study's own code, if it has any.
srun --cpus-per-task="$SLURM_CPUS_PER_TASK" --kill-on-bad-exit=0 topk worker --join "$share" --allow-code &
workers=$!

# A report might not fit into the last minute, so the run is stopped without one.
warned=false
trap 'warned=true; kill -TERM "$head"' USR1
wait "$head"
code=$?
if $warned; then
  wait "$head"
  code=$?
fi

if ((code == 0)); then
  wait "$workers"
elif $warned && ((code > 2 && ${SLURM_RESTART_COUNT:-0} < most_restarts)); then
  echo 'The time is nearly up, so this job goes back into the queue.'
  scontrol requeue "$SLURM_JOB_ID"
fi
exit "$code"
