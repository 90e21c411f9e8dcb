package main

import (
	"crypto/rand"
	"fmt"
	"net"
	"os"
	"os/exec"
	"os/user"
	"path/filepath"
	"regexp"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/icnsim/icnsim/internal/testenv"
)

// slurmConf describes one node on loopback that claims four cores, whatever it has.
const slurmConf = `ClusterName=test
SlurmctldHost={host}(127.0.0.1)
SlurmctldPort={port1}
SlurmdPort={port2}
SlurmUser={user}
SlurmdUser={user}
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
AuthType=auth/munge
AuthInfo=socket={dir}/munge.socket
StateSaveLocation={dir}/state
SlurmdSpoolDir={dir}/spool
SlurmctldPidFile={dir}/slurmctld.pid
SlurmdPidFile={dir}/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
MessageTimeout=30
ReturnToService=2
NodeName=node NodeHostname={host} NodeAddr=127.0.0.1 CPUs=4 RealMemory=4000
PartitionName=open Nodes=node Default=YES State=UP
PartitionName=held Nodes=node State=DOWN
`

// startCluster runs a private Slurm until the test ends, and points SLURM_CONF at it.
func startCluster(t *testing.T) {
	daemon := func(name string) string { return testenv.Program(t, name, "/usr/sbin/"+name) }
	munged, slurmctld, slurmd := daemon("munged"), daemon("slurmctld"), daemon("slurmd")
	testenv.Program(t, "sbatch")
	dir, err := os.MkdirTemp("", "slurm") // short, as a socket's path must be
	must(t, err)
	t.Cleanup(func() { must(t, os.RemoveAll(dir)) })
	must(t, os.Chmod(dir, 0o755))
	must(t, os.Mkdir(dir+"/state", 0o755))
	must(t, os.Mkdir(dir+"/spool", 0o755))
	host, err := os.Hostname()
	must(t, err)
	host, _, _ = strings.Cut(host, ".")
	me, err := user.Current()
	must(t, err)
	ports := freePorts(t, 2)
	conf := strings.NewReplacer("{dir}", dir, "{host}", host, "{user}", me.Username, "{port1}", ports[0], "{port2}", ports[1]).Replace(slurmConf)
	must(t, os.WriteFile(dir+"/slurm.conf", []byte(conf), 0o644))
	must(t, os.WriteFile(dir+"/munge.key", []byte(rand.Text()+rand.Text()), 0o600))
	for _, variable := range os.Environ() {
		if name, _, _ := strings.Cut(variable, "="); regexp.MustCompile(`^(SLURM|SBATCH|SQUEUE|SCANCEL|SINFO)_`).MatchString(name) {
			t.Setenv(name, "")
			must(t, os.Unsetenv(name))
		}
	}
	t.Setenv("SLURM_CONF", dir+"/slurm.conf")

	startDaemon(t, dir, munged, "--foreground", "--socket="+dir+"/munge.socket", "--key-file="+dir+"/munge.key", "--pid-file="+dir+"/munge.pid", "--seed-file="+dir+"/munge.seed")
	await(t, "munge's socket", func() bool { _, err := os.Stat(dir + "/munge.socket"); return err == nil })
	startDaemon(t, dir, slurmctld, "-D")
	startDaemon(t, dir, slurmd, "-D", "-N", "node")
	await(t, "an idle node", func() bool {
		state, _ := exec.Command("sinfo", "--noheader", "--partition=open", "--format=%t").Output()
		return string(state) == "idle\n"
	})
	t.Cleanup(func() {
		output(t, "scancel", "--user="+me.Username)
		awaitEmptyQueue(t)
	})
}

func freePorts(t *testing.T, count int) []string {
	var ports []string
	for range count {
		listener, err := net.Listen("tcp", "127.0.0.1:0")
		must(t, err)
		defer func() { must(t, listener.Close()) }()
		ports = append(ports, fmt.Sprint(listener.Addr().(*net.TCPAddr).Port))
	}
	return ports
}

func startDaemon(t *testing.T, dir, program string, args ...string) {
	log, err := os.Create(filepath.Join(dir, filepath.Base(program)+".log"))
	must(t, err)
	cmd := exec.Command(program, args...)
	cmd.Dir, cmd.Stdout, cmd.Stderr, cmd.SysProcAttr = dir, log, log, &syscall.SysProcAttr{Pdeathsig: syscall.SIGKILL}
	must(t, cmd.Start())
	t.Cleanup(func() {
		_, _, _ = cmd.Process.Kill(), cmd.Wait(), log.Close() // its state is thrown away
		if text, _ := os.ReadFile(log.Name()); t.Failed() {
			t.Logf("%s:\n%s", program, text)
		}
	})
}

func await(t *testing.T, what string, ready func() bool) {
	t.Helper()
	for deadline := time.Now().Add(3 * time.Minute); !ready(); time.Sleep(200 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("gave up waiting for %s", what)
		}
	}
}

func awaitEmptyQueue(t *testing.T) {
	t.Helper()
	await(t, "an empty queue", func() bool { return output(t, "squeue", "--noheader") == "" })
}
