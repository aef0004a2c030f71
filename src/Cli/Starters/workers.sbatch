#!/bin/bash
# Adds workers to a run that shares the folder below, as the queue finds room for them. Cancel any of them at any time.
# Submit it from this folder, once that run has started. Set the sizes below, or on the command line of sbatch.
#SBATCH --job-name=topk-worker
#SBATCH --array=1-8
#SBATCH --cpus-per-task=2
#SBATCH --time=04:00:00
#SBATCH --signal=B:USR1@60
# The run that they serve goes first when it is back in the queue.
#SBATCH --nice=100
#SBATCH --output=topk-worker-%A-%a.log

share=@SHARE@

# It runs the study's own code, if it has any.
exec "$(command -v topk || echo @TOPK@)" worker --join "$share" --allow-code --idle 5m
