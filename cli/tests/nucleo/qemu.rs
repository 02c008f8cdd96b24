//! Runs an image in QEMU's STM32F100, which has the F103's processor, SysTick and USARTs.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};
use std::{env, fs, thread};

use ticklab_core::node::event::Event;
use ticklab_core::node::stream::{Decoder, Report};

pub const RAM_START: u64 = 0x2000_0000;
const RAM_SIZE: usize = 8192;
/// What RAM holds before the boot.
pub const PAINT: u8 = 0xA5;

pub struct Run {
    /// What came out of USART2, and of USART1.
    pub trace: Vec<u8>,
    pub link: Vec<u8>,
    pub ram: Vec<u8>,
    log: String,
}

impl Run {
    pub fn reports(&self) -> Vec<Report> {
        let mut reports = Vec::new();
        Decoder::default().feed(&self.trace, |report| reports.push(report));
        reports
    }

    pub fn events(&self) -> Vec<(u64, Event)> {
        let events = self
            .reports()
            .into_iter()
            .filter_map(|report| match report {
                Report::Event { time_us, event } => Some((time_us, event)),
                _ => None,
            });
        events.collect()
    }

    /// Each offset and value written to a peripheral that QEMU has only a stub for.
    pub fn writes(&self, peripheral: &str) -> Vec<(u32, u32)> {
        let start = format!("{peripheral}: unimplemented device write");
        let write = |line: &str| {
            let mut numbers = line.strip_prefix(&start)?.split("0x").skip(1);
            let mut next =
                || u32::from_str_radix(numbers.next()?.split([',', ')']).next()?, 16).ok();
            Some((next()?, next()?))
        };
        self.log.lines().filter_map(write).collect()
    }
}

/// What `ticklab image` writes to a file of this name.
pub fn image(text: &str, node: &str, board: &str, file: &str) -> Vec<u8> {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("scenario.toml"), text).unwrap();
    let mut ticklab = Command::new(env!("CARGO_BIN_EXE_ticklab"));
    ticklab.args([
        "image",
        "scenario.toml",
        "--board",
        board,
        "--node",
        node,
        "-o",
        file,
    ]);
    let output = ticklab.current_dir(&folder).output().unwrap();
    assert!(
        output.status.success(),
        "{}",
        String::from_utf8_lossy(&output.stderr)
    );
    fs::read(folder.path().join(file)).unwrap()
}

/// Runs a raw binary or an ELF file until it has done enough.
///
/// The firmware finds no PLL and takes 24 MHz for 8. At 8 ns an instruction, it then has 42
/// instructions in each of its microseconds, as at 64 MHz with 1.5 clocks for each.
pub fn run(image: &[u8], is_enough: impl Fn(&Run) -> bool) -> Run {
    run_and_send(image, None, is_enough)
}

/// Once it has booted, USART1 receives the byte. What that port sends is then not kept.
pub fn run_and_send(image: &[u8], mut byte: Option<u8>, is_enough: impl Fn(&Run) -> bool) -> Run {
    // The port then shares standard input with the monitor, and Ctrl-A C leads there.
    let (ports, to_monitor) = match byte {
        Some(_) => ("-serial mon:stdio", "\x01c"),
        None => ("-monitor stdio -serial file:link", ""),
    };
    let folder = tempfile::tempdir().unwrap();
    let path = |name: &str| folder.path().join(name);
    fs::write(path("image"), image).unwrap();
    // An ELF file may claim part of RAM, which QEMU will not load twice.
    let painted = if image.starts_with(b"\x7fELF") {
        RAM_SIZE / 2
    } else {
        0
    };
    fs::write(path("paint"), &[PAINT; RAM_SIZE][painted..]).unwrap();
    let options = format!(
        "-M stm32vldiscovery -display none -icount shift=3,sleep=off \
         -kernel image {ports} -serial file:trace -d unimp -D log \
         -device loader,file=paint,addr={},force-raw=on",
        RAM_START + painted as u64
    );
    let mut command = Command::new(program());
    command.args(options.split(' ')).current_dir(&folder);
    let qemu = command.stdin(Stdio::piped()).stdout(Stdio::null()).spawn();
    let mut qemu = qemu.expect("QEMU cannot be started. Run `cargo xtask setup`");
    let read = |name| fs::read(path(name)).unwrap_or_default();
    let so_far = || Run {
        trace: read("trace"),
        link: read("link"),
        ram: read("ram"),
        log: String::from_utf8_lossy(&read("log")).into(),
    };
    let deadline = Instant::now() + Duration::from_secs(30);
    while !is_enough(&so_far()) && Instant::now() < deadline && qemu.try_wait().unwrap().is_none() {
        if let Some(byte) = byte.take_if(|_| !read("trace").is_empty()) {
            qemu.stdin.as_ref().unwrap().write_all(&[byte]).unwrap();
        }
        thread::sleep(Duration::from_millis(30));
    }
    let asked = writeln!(
        qemu.stdin.as_ref().unwrap(),
        "{to_monitor}stop\npmemsave {RAM_START} {RAM_SIZE} ram\nquit"
    );
    assert!(
        qemu.wait().unwrap().success() && asked.is_ok(),
        "QEMU failed"
    );
    let run = so_far();
    assert!(
        is_enough(&run),
        "it stopped after {:?}",
        run.reports().last()
    );
    run
}

/// The one that set-up unpacked, or else the one on `PATH`.
fn program() -> PathBuf {
    let name = Path::new("qemu-system-arm");
    let caches = env::var_os("XDG_CACHE_HOME").map(PathBuf::from);
    let caches = caches.or_else(|| Some(env::home_dir()?.join(".cache")));
    let unpacked = caches.map(|caches| caches.join("ticklab/qemu/bin").join(name));
    unpacked.filter(|path| path.exists()).unwrap_or(name.into())
}
