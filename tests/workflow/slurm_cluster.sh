#!/usr/bin/env bash
# slurm_cluster.sh SCRATCH COMMAND...
# Runs COMMAND against a one-node SLURM on loopback. Start it as root under `unshare --net --mount`.
set -euo pipefail
dir=$1
shift
host=$(hostname -s)

ip link set lo up
ip address add 127.0.0.2/8 dev lo  # some resolvers want a second address before they look up names
mkdir -p "$dir/state" "$dir/spool" /etc/slurm
cat > "$dir/slurm.conf" <<CONF
ClusterName=test
SlurmctldHost=$host(127.0.0.1)
SlurmUser=root
AuthType=auth/munge
AuthInfo=socket=$dir/munge.sock
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
StateSaveLocation=$dir/state
SlurmdSpoolDir=$dir/spool
SlurmctldLogFile=$dir/slurmctld.log
SlurmdLogFile=$dir/slurmd.log
SlurmctldPidFile=$dir/slurmctld.pid
SlurmdPidFile=$dir/slurmd.pid
JobCompType=jobcomp/filetxt
JobCompLoc=$dir/completed.txt
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0
SlurmdParameters=config_overrides
NodeName=$host NodeAddr=127.0.0.1 CPUs=2 RealMemory=16000
PartitionName=main Nodes=ALL Default=YES MaxTime=INFINITE State=UP
CONF
# The job-step plugin drops SLURM_CONF, so the file must be where SLURM looks by itself.
mount --bind "$dir" /etc/slurm

daemons=()
stop() {
    timeout 10 scancel --user=root || true
    kill "${daemons[@]}" || true
    wait
}
trap stop EXIT

mungekey --create --keyfile "$dir/munge.key"
munged --foreground --force --key-file "$dir/munge.key" --socket "$dir/munge.sock" \
    --pid-file "$dir/munged.pid" --seed-file "$dir/munged.seed" &> "$dir/munged.log" &
daemons+=($!)
timeout 20 bash -c 'until [ -S "$0" ]; do sleep 0.1; done' "$dir/munge.sock"
slurmctld -D -c &> /dev/null &
daemons+=($!)
slurmd -D &> /dev/null &
daemons+=($!)
timeout 60 bash -c 'until [ "$(sinfo -h -o %t)" = idle ]; do sleep 0.3; done'

# On SIGTERM, Snakemake only waits for its jobs.
timeout -k 10 900 "$@"
