#!/bin/bash
#SBATCH --nodes=1
#SBATCH --ntasks=1
#SBATCH --requeue
#SBATCH --open-mode=append
#SBATCH --signal=B:USR1@120

# One job of this analysis: the warm-up, a task of the array, or the merge. submit.sh submits them.
# If your cluster needs a command to provide Node, such as "module load nodejs", put it here.

node=${COPPICE_NODE:-node}
if ! command -v "$node" >/dev/null; then
  echo "Node was not found. Load it in job.sbatch, or set COPPICE_NODE to its path, and submit again." >&2
  exit 2
fi

case ${1:-task} in
  warm-up) stage=(warm-up .) ;;
  task) stage=(task . "${SLURM_ARRAY_TASK_ID:?a task must be part of a job array}") ;;
  merge) stage=(merge .) ;;
esac

# Slurm warns only this shell that the time limit is near. Coppice stores a checkpoint when it is told to end.
warned=false
trap 'warned=true; kill -TERM "${!:-}" 2>/dev/null' USR1
trap 'kill -TERM "${!:-}" 2>/dev/null' TERM
"$node" program/coppice.js cluster "${stage[@]}" --workers "${SLURM_CPUS_PER_TASK:-1}" &

# A signal ends a wait early, with a status above 128.
wait $!
status=$?
while ((status > 128)) && kill -0 $! 2>/dev/null; do
  wait $!
  status=$?
done

# Coppice ends with 75 when it was interrupted after making progress.
if $warned && ((status == 75)); then
  echo "Requeueing, to go on from the checkpoint."
  # One task's own job number is also that of the whole array.
  scontrol requeue "${SLURM_ARRAY_JOB_ID:-$SLURM_JOB_ID}${SLURM_ARRAY_TASK_ID:+_$SLURM_ARRAY_TASK_ID}"
fi
exit "$status"
