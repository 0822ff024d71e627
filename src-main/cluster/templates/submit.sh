#!/bin/bash
# Submits whatever this analysis still lacks: the warm-up, the tasks that are not done, and the merge.
# Any arguments go to sbatch, as in: bash submit.sh --account=lab --partition=long
set -euo pipefail
cd -- "$(dirname -- "$0")"
source ./resources.sh

if [[ -n $(squeue --noheader --user="$(id -u)" --name="$job_name") ]]; then
  echo "This analysis still has jobs in the queue. Wait for them, or end them with: scancel --name=$job_name" >&2
  exit 2
fi

# Slurm reads % and \ in a log's whole path as patterns, and only the first can be escaped.
if [[ $PWD == *\\* ]]; then
  echo "Slurm cannot write logs under $PWD. Move this folder to a path without a backslash." >&2
  exit 2
fi
mkdir -p logs
logs=${PWD//%/%%}/logs
given=("$@")
after=()

# Takes the stage and its own options, and leaves the job's number in $job.
submit() {
  job=$(sbatch --parsable --job-name="$job_name" --kill-on-invalid-dep=yes ${after[@]+"${after[@]}"} "${@:2}" \
    ${given[@]+"${given[@]}"} job.sbatch "$1")
  job=${job%%;*}
}

if $has_warm_up && [[ ! -e parts/warm-up.done ]]; then
  submit warm-up --output="$logs/warm-up.log" "${warm_up_needs[@]}"
  echo "Submitted the warm-up as job $job."
  after=("--dependency=afterok:$job")
fi

lacking=
for ((task = 1; task <= tasks; task++)); do
  [[ -e parts/$task.done ]] || lacking+=${lacking:+,}$task
done
if [[ -n $lacking ]]; then
  submit task --array="$lacking" --output="$logs/%a.log" "${task_needs[@]}"
  echo "Submitted tasks $lacking as job array $job."
  # The merge runs even if a task fails, so that its log names that task.
  after=("--dependency=afterany:$job")
fi

submit merge --output="$logs/merge.log" "${merge_needs[@]}"
echo "Submitted the merge as job $job. It will write result/, or say in logs/merge.log what is missing."
