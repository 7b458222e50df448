//! The system's limits on this process, and how much of them it uses. Only Linux tells. Nothing
//! here allocates, since the allocator calls it.

use std::fs::File;
use std::io::Read;

#[derive(Clone, Copy, Default)]
pub(super) struct Limits {
    /// `ulimit -v`
    pub(super) addresses: Option<u64>,
    /// `ulimit -d`
    pub(super) data: Option<u64>,
}

impl Limits {
    pub(super) fn now() -> Self {
        #[cfg(target_os = "linux")]
        {
            use rustix::process::{Resource, getrlimit};
            let [addresses, data] = [Resource::As, Resource::Data].map(|of| getrlimit(of).current);
            Self { addresses, data }
        }
        #[cfg(not(target_os = "linux"))]
        Self::default()
    }

    pub(super) fn exist(self) -> bool {
        self.addresses.or(self.data).is_some()
    }

    /// The bytes that the system would still grant.
    pub(super) fn room(self, usage: Usage) -> u64 {
        let left = |limit: Option<u64>, used| limit.map_or(u64::MAX, |l| l.saturating_sub(used));
        left(self.addresses, usage.addresses).min(left(self.data, usage.data))
    }
}

/// Makes the system refuse more data than this.
pub(super) fn limit_data(bytes: u64) {
    #[cfg(target_os = "linux")]
    {
        use rustix::process::{Resource, Rlimit, getrlimit, setrlimit};
        _ = setrlimit(Resource::Data, Rlimit { current: Some(bytes), ..getrlimit(Resource::Data) });
    }
    _ = bytes;
}

/// How many threads the process has besides its first.
pub(super) fn other_threads() -> Option<u64> {
    /// The place of their number among the fields after the program's name.
    const THREADS: usize = 17;
    let mut line = [0; 512];
    let len = File::open("/proc/self/stat").ok()?.read(&mut line).ok()?;
    let fields = str::from_utf8(line[..len].rsplit(|&byte| byte == b')').next()?).ok()?;
    fields.split_ascii_whitespace().nth(THREADS)?.parse::<u64>().ok()?.checked_sub(1)
}

/// In bytes.
#[derive(Clone, Copy)]
pub(super) struct Usage {
    addresses: u64,
    /// What has been granted for writing.
    pub(super) data: u64,
    /// The part of that which has been written. Only this counts in a container.
    pub(super) touched: u64,
}

impl Usage {
    pub(super) fn now() -> Option<Self> {
        let mut line = [0; 160];
        let len = File::open("/proc/self/statm").ok()?.read(&mut line).ok()?;
        let mut fields = str::from_utf8(&line[..len]).ok()?.split(' ');
        let [addresses, resident, of_files, _code, _unused, data] =
            std::array::from_fn(|_| Some(fields.next()?.parse::<u64>().ok()? * page_size()));
        Some(Self {
            addresses: addresses?,
            data: data?,
            touched: resident?.checked_sub(of_files?)?,
        })
    }

    /// Without the bytes that have been `freed` but not given back.
    pub(super) fn less(self, freed: u64) -> Self {
        let [addresses, data] = [self.addresses, self.data].map(|used| used.saturating_sub(freed));
        Self { addresses, data, ..self }
    }
}

fn page_size() -> u64 {
    #[cfg(target_os = "linux")]
    return rustix::param::page_size() as u64;
    #[cfg(not(target_os = "linux"))]
    4096
}
