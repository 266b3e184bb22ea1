#!/bin/bash
# A Slurm job that shares one analysis among four machines. It has not been tried on a cluster.
#
#     sbatch slurm.sh TILES REPORT
#
#SBATCH --nodes=4
#SBATCH --ntasks-per-node=1
#SBATCH --cpus-per-task=16
#SBATCH --time=01:00:00
set -euo pipefail

mpirun --bind-to none crag analyze "$1" -o "$2" --threads "$SLURM_CPUS_PER_TASK"
