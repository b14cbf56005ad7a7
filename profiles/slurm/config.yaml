# ./reproduce.sh --profile profiles/slurm
# Each rule declares its threads, memory and run time. See docs/cluster.md.
executor: slurm
jobs: 50
latency-wait: 60
slurm-init-seconds-before-status-checks: 10
# Set these if your cluster has no defaults:
# default-resources:
#   slurm_partition: short
#   slurm_account: economics
