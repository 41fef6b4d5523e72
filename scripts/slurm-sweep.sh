#!/usr/bin/env bash
# Runs the job array of docs/experiments.md on a Slurm of one node, which it starts and stops.
# It needs root, Debian's slurm-wlm and munge, and iproute2. The daemons live in a network
# namespace of their own, which has only the loopback address.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)

if [ "${1-}" != inside ]; then
	work=$(mktemp -d)
	trap 'rm -rf "$work"' EXIT
	(cd "$root" && go build -o "$work/bin/" ./cmd/...)
	unshare --net "$0" inside "$work"
	exit
fi

work=$2
cd "$work"
chmod 755 .
ip link set lo up
ip address add 127.0.0.2/8 dev lo # with 127.0.0.1 alone, getaddrinfo gives Slurm no IPv4
export PATH="$work/bin:$PATH" SLURM_CONF="$work/slurm.conf"
mkdir state spool

cat >slurm.conf <<END
ClusterName=acit
SlurmctldHost=$(hostname -s)(127.0.0.1)
SlurmUser=root
AuthInfo=socket=$work/munge.socket
StateSaveLocation=$work/state
SlurmdSpoolDir=$work/spool
SlurmctldPidFile=$work/slurmctld.pid
SlurmdPidFile=$work/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SlurmdParameters=config_overrides
SchedulerParameters=batch_sched_delay=0,sched_min_interval=0
NodeName=node NodeHostname=$(hostname -s) NodeAddr=127.0.0.1 CPUs=$(nproc)
PartitionName=all Nodes=node Default=YES State=UP
END

stop() {
	local status=$?
	[ "$status" = 0 ] || tail -n 20 ./*.log >&2
	jobs -p | xargs -r kill
	wait
	exit "$status"
}
trap stop EXIT

# wait_for COMMAND... tries for half a minute.
wait_for() {
	for _ in $(seq 60); do
		"$@" 2>/dev/null && return
		sleep 0.5
	done
	return 1
}
is_idle() { [ "$(timeout 5 sinfo --noheader --format=%t)" = idle ]; }

mungekey --create --keyfile="$work/munge.key"
munged --foreground --force --key-file="$work/munge.key" --socket="$work/munge.socket" \
	--pid-file="$work/munge.pid" --seed-file="$work/munge.seed" >munged.log 2>&1 &
wait_for test -S munge.socket
slurmctld -D >slurmctld.log 2>&1 &
slurmd -D -N node >slurmd.log 2>&1 &
wait_for is_idle

# The manual's one block that starts a batch script.
sed -n '/^#!\/bin\/bash/,/^```/p' "$root/docs/experiments.md" | sed '$d' >sweep.sh
timeout 300 sbatch --wait sweep.sh
hits=$(cat sweep-*.jsonl | grep -c '"verdict":"hit"')
echo "$(sinfo --version): $(find . -name 'sweep-*.jsonl' | wc -l) tasks, $hits hits"
[ "$hits" = "$(cat sweep-*.jsonl | wc -l)" ]
