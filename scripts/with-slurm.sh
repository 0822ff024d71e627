#!/usr/bin/env bash
# Runs a command beside a single-node Slurm of its own, which listens on loopback and keeps all in a temporary folder.
# It needs root, and Debian's slurmctld, slurmd, slurm-client and munge (slurm-wlm brings them all).
set -euo pipefail

for program in slurmctld slurmd sbatch munged; do
  command -v "$program" >/dev/null || { echo "$program is missing. On Debian: apt-get install slurm-wlm munge" >&2; exit 1; }
done
((EUID == 0)) || { echo 'Starting Slurm needs root.' >&2; exit 1; }

home=$(mktemp -d)
daemons=()
trap 'scancel --user=root 2>/dev/null; kill "${daemons[@]}" 2>/dev/null; wait; rm -rf "$home"' EXIT
mkdir "$home/state" "$home/spool"

export SLURM_CONF=$home/slurm.conf COPPICE_TEST_SLURM=1
port=$((20000 + $$ % 10000))
# The node claims more than the machine has, so that all of a test's tasks run at once.
# A requeued job waits until its credential has expired, which is usually two minutes.
cat >"$SLURM_CONF" <<CONFIGURATION
ClusterName=test
SlurmctldHost=localhost(127.0.0.1)
SlurmctldPort=$port
SlurmdPort=$((port + 1))
CommunicationParameters=NoInAddrAny,NoCtldInAddrAny
SlurmUser=root
AuthInfo=socket=$home/munge.socket,cred_expire=5
StateSaveLocation=$home/state
SlurmdSpoolDir=$home/spool
SlurmctldPidFile=$home/slurmctld.pid
SlurmdPidFile=$home/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU_Memory
SchedulerParameters=sched_interval=1,batch_sched_delay=0
SlurmdParameters=config_overrides
NodeName=localhost NodeAddr=127.0.0.1 CPUs=8 RealMemory=16000
PartitionName=all Nodes=localhost Default=YES MaxTime=INFINITE State=UP
CONFIGURATION

mungekey --create --keyfile="$home/munge.key"
munged --foreground --force --key-file="$home/munge.key" --socket="$home/munge.socket" \
  --pid-file="$home/munged.pid" --seed-file="$home/munged.seed" &>"$home/munged.log" &
daemons+=($!)
until [[ -S $home/munge.socket ]] || ! kill -0 $! 2>/dev/null; do sleep 0.1; done

# The daemons listen at the address of the host's name, so they are given a host name of their own.
for daemon in slurmctld slurmd; do
  unshare --uts sh -c 'hostname localhost && exec "$0" -D' "$daemon" &>"$home/$daemon.log" &
  daemons+=($!)
done

for ((tries = 0; ; tries++)); do
  [[ $(timeout 5 sinfo --noheader --format=%T 2>/dev/null) == idle ]] && break
  ((tries < 20)) || { echo 'Slurm did not start.' >&2; tail -n 20 "$home"/*.log >&2; exit 1; }
  sleep 0.5
done

"$@"
