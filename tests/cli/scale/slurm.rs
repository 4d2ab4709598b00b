//! Job arrays on a real Slurm of one node, which the test starts on the loopback interface.

use std::fs;
use std::net::{Ipv4Addr, TcpListener};
use std::process::{Child, Command, Stdio};

use serde_json::json;

use super::{checked, has_checkpoint, inputs, json, ring, send, wait_until};
use crate::certified::HARD_COMPLEMENT;
use crate::support::{Run, Scratch, buchimin, run, tool};

struct Cluster {
    home: Scratch,
    daemons: Vec<Child>,
}

fn answer(program: &str, argument: &str) -> String {
    run(Command::new(program).arg(argument), "").exits(0).trim().to_owned()
}

/// The daemons listen where the machine's name points. Gives that address if /etc/hosts keeps it
/// on the loopback interface, so that no name server is asked either.
fn loopback(name: &str) -> Option<Ipv4Addr> {
    let hosts = fs::read_to_string("/etc/hosts").ok()?;
    let mut entries = hosts.lines().filter_map(|line| line.split('#').next());
    let entry = entries.find(|line| line.split_whitespace().any(|word| word == name))?;
    entry.split_whitespace().next()?.parse().ok().filter(Ipv4Addr::is_loopback)
}

impl Cluster {
    fn start() -> Option<Self> {
        for program in ["slurmctld", "slurmd"] {
            tool(program, &["-V"])?;
        }
        let (name, user) = (answer("uname", "-n"), answer("id", "-un"));
        let Some(address) = loopback(&name) else {
            // A probe that fails, to be reported as any missing tool is.
            tool("false", &["(Slurm: /etc/hosts does not put this machine's name on loopback)"]);
            return None;
        };
        let host = name.split('.').next().unwrap();
        let free = [(); 2].map(|()| TcpListener::bind((address, 0)).unwrap());
        let [controller, node] = free.map(|listener| listener.local_addr().unwrap().port());
        let mut cluster = Self { home: Scratch::new(), daemons: Vec::new() };
        let home = cluster.home.root().display();
        let configuration = format!(
            "ClusterName=test
            SlurmctldHost={host}({address})
            SlurmctldPort={controller}
            SlurmdPort={node}
            CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
            AuthType=auth/none
            CredType=cred/none
            ProctrackType=proctrack/linuxproc
            TaskPlugin=task/none
            MpiDefault=none
            AccountingStorageType=accounting_storage/none
            JobAcctGatherType=jobacct_gather/none
            JobCompType=jobcomp/none
            MailProg=/bin/true
            PlugStackConfig={home}/plugstack.conf
            SlurmUser={user}
            SlurmdUser={user}
            StateSaveLocation={home}/state
            SlurmdSpoolDir={home}/spool
            SlurmctldPidFile={home}/slurmctld.pid
            SlurmdPidFile={home}/slurmd.pid
            SlurmctldLogFile={home}/slurmctld.log
            SlurmdLogFile={home}/slurmd.log
            SelectType=select/cons_tres
            SelectTypeParameters=CR_CPU
            SchedulerParameters=batch_sched_delay=0,sched_interval=1
            SlurmdParameters=config_overrides
            ReturnToService=2
            NodeName={host} NodeAddr={address} CPUs=3
            PartitionName=all Nodes={host} Default=YES State=UP\n"
        );
        cluster.home.write("slurm.conf", configuration.replace("    ", ""));
        // The default would look at the machine's control groups, and may call on systemd.
        cluster
            .home
            .write("cgroup.conf", format!("CgroupPlugin=cgroup/v1\nCgroupMountpoint={home}\n"));
        for folder in ["state", "spool"] {
            fs::create_dir(cluster.home.path(folder)).unwrap();
        }
        for program in ["slurmctld", "slurmd"] {
            let daemon = cluster
                .command(program)
                .arg("-D")
                .stderr(Stdio::null())
                .stdout(Stdio::null())
                .spawn();
            cluster.daemons.push(daemon.unwrap());
        }
        wait_until("the node", || {
            assert!(cluster.daemons.iter_mut().all(|it| it.try_wait().unwrap().is_none()));
            cluster.ask("sinfo", &["-h", "-o", "%t"], "").stdout.trim() == "idle"
        });
        Some(cluster)
    }

    /// With nothing from the environment that could name another cluster.
    fn command(&self, program: &str) -> Command {
        let mut command = Command::new(program);
        command.env_clear().env("PATH", std::env::var_os("PATH").unwrap());
        command.env("SLURM_CONF", self.home.path("slurm.conf")).current_dir(self.home.root());
        command
    }

    fn ask(&self, program: &str, args: &[&str], stdin: &str) -> Run {
        run(self.command(program).args(args), stdin)
    }

    fn submit(&self, shards: &str, command: &[&str], options: &[&str]) -> String {
        let script = buchimin(&[&["sbatch", "--shards", shards], command].concat()).exits(0);
        self.ask("sbatch", &[&["--parsable"], options].concat(), &script).exits(0).trim().to_owned()
    }

    fn drain(&self) {
        wait_until("an empty queue", || self.ask("squeue", &["-h"], "").exits(0).is_empty());
    }
}

impl Drop for Cluster {
    fn drop(&mut self) {
        if std::thread::panicking() {
            self.ask("scancel", &["--partition=all"], "");
            for log in ["slurmctld.log", "slurmd.log"] {
                eprintln!("{}", fs::read_to_string(self.home.path(log)).unwrap_or_default());
            }
        }
        for daemon in self.daemons.iter_mut().rev() {
            if matches!(daemon.try_wait(), Ok(None)) {
                send(libc::SIGTERM, daemon.id());
                let _nothing_more_to_do = daemon.wait();
            }
        }
    }
}

#[test]
fn job_arrays_run_are_cancelled_and_continue() {
    let scratch = Scratch::new();
    let Some(cluster) = Cluster::start() else { return };
    let census = scratch.path("a census' results");
    cluster.submit("3", &["census", "--states=2", "--letters=2", "--out", &census], &[]);
    cluster.drain();
    let merged = json(&buchimin(&["merge", &census, "--json"]).exits(0));
    assert_eq!(merged["sizes"], json!({"1": 478, "2": 290}));

    let folder =
        inputs(&scratch, &[("a.ba", ring(1)), ("b.ba", HARD_COMPLEMENT.into()), ("c.ba", ring(2))]);
    let (out, hard) = (scratch.path("out"), scratch.path("out/shard-1-of-2"));
    let batch = ["batch", &folder, "--out", &out, "--complement"];
    let job = cluster.submit("2", &batch, &[]);
    wait_until("a checkpoint", || has_checkpoint(&hard));
    // The same signals as at the time limit, which cannot be under a minute.
    cluster.ask("scancel", &[&format!("{job}_1")], "").exits(0);
    cluster.drain();
    let saved = &checked(&hard)[0];
    assert_eq!((&saved["status"], &saved["interrupted"]), (&json!("bounded"), &json!(true)));
    buchimin(&["merge", &out]).refuses("unfinished shards: 1");

    cluster.submit("2", &[&batch[..], &["--timeout=1"]].concat(), &["--array=1"]);
    cluster.drain();
    buchimin(&["merge", &out, "--out", &out]).exits(3);
    let records = checked(&out);
    assert_eq!(records.len(), 3);
    assert_eq!(records[1]["resumed"], json!([saved["lower_bound"], saved["states"]]));
}
