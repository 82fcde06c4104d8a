#!/bin/sh
#SBATCH --job-name=lac-search
#SBATCH --array=1-16
#SBATCH --cpus-per-task=8
#SBATCH --mem=1G
#SBATCH --time=04:00:00
#SBATCH --requeue
#
# One shard of search.lac for each task of a job array. This has NOT been run under Slurm: the
# tests only run it as a shell script, with the variables that Slurm would set.
#
# In a shared folder that holds search.lac and merge.lac:
#
#   job=$(sbatch --parsable slurm.sh)
#   sbatch --dependency="afterok:$job" --wrap "lac merge.lac 16"
#
# A task that is stopped resumes from its file. To run only some again: sbatch --array=3,7 slurm.sh
set -eu
# The size of the whole array above, even when only a part of it is submitted.
shards=16
exec "${LAC:-lac}" --threads "${SLURM_CPUS_PER_TASK:-1}" search.lac "$SLURM_ARRAY_TASK_ID" "$shards"
