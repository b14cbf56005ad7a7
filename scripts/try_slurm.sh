#!/usr/bin/env bash
# Build a study and a sweep twice, locally and on a private one-node Slurm, and compare the files.
#   sudo scripts/try_slurm.sh [TARGET ...]      (default: markups, which scatters its draws)
# Needs root and Debian's slurm-wlm, munge and iproute2. The daemons live in network and mount
# namespaces of their own, so they reach only loopback and leave the machine's Slurm alone.
set -euo pipefail
script="$(realpath "$0")"
cd "$(dirname "$script")/.."

if [ -z "${HETMACRO_IN_NAMESPACE:-}" ]; then
    for program in munged slurmctld slurmd ip unshare; do
        command -v "$program" >/dev/null || { echo "$program is missing: see $script" >&2; exit 1; }
    done
    ./reproduce.sh --version >/dev/null  # makes the environment
    PATH="$PWD/.venv-hetmacro/bin:$PWD/.venv/bin:$PATH"
    HETMACRO_IN_NAMESPACE=1 exec unshare --net --mount "$script" "${@:-markups}"
fi

work="$(mktemp -d)"
daemons=()
trap 'kill "${daemons[@]}" 2>/dev/null; wait' EXIT

write_configuration() {
    local node
    node="$(hostname -s)"
    cat <<EOF
ClusterName=hetmacro
SlurmctldHost=$node(127.0.0.1)
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=root
AuthInfo=socket=$work/munge.socket
StateSaveLocation=$work/state
SlurmdSpoolDir=$work/spool
SlurmctldPidFile=$work/slurmctld.pid
SlurmdPidFile=$work/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
JobAcctGatherType=jobacct_gather/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_Core
SlurmdParameters=config_overrides
NodeName=$node NodeAddr=127.0.0.1 CPUs=2 RealMemory=8000
PartitionName=main Nodes=$node Default=YES
EOF
}

start_slurm() {
    ip link set lo up
    ip address add 127.0.0.2/8 dev lo  # address look-up fails if 127.0.0.1 is the only one
    chmod 755 "$work"
    mkdir "$work"/{etc,state,spool}
    write_configuration >"$work/etc/slurm.conf"
    mount --bind "$work/etc" /etc/slurm  # Snakemake hides SLURM_CONF from its jobs
    (umask 077 && head -c 128 /dev/urandom >"$work/munge.key")
    munged --foreground --force --key-file "$work/munge.key" --socket "$work/munge.socket" \
        --pid-file "$work/munge.pid" --seed-file "$work/munge.seed" 2>"$work/munged.log" &
    daemons+=($!)
    sleep 1
    slurmctld -D -c 2>"$work/slurmctld.log" &
    daemons+=($!)
    slurmd -D 2>"$work/slurmd.log" &
    daemons+=($!)
    timeout 60 bash -c 'until sinfo --noheader --format %T | grep -qx idle; do sleep 1; done'
}

build() {
    local name="$1"
    shift
    echo "Building in $work/$name, with its log beside it"
    timeout --kill-after 30 3600 hetmacro reproduce "$work/$name" "${targets[@]}" sweep \
        --config sweep=config/sweep.yaml "$@" >"$work/$name.log" 2>&1
}

targets=("$@")
start_slurm
build local
# This Slurm keeps no accounts, so jobs are watched through squeue.
build cluster --profile profiles/slurm --slurm-no-account --slurm-status-command squeue \
    --default-resources slurm_partition=main

jobs="$(grep -c 'has been submitted with SLURM jobid' "$work/cluster.log")"
for compared in tables figures build/sweeps/sweep/results.csv; do
    diff --recursive --brief "$work/local/$compared" "$work/cluster/$compared"
done
echo "Slurm ran $jobs jobs. Tables, figures and the sweep are the same as in the local build."
