//! A file's extended attributes, among which Linux keeps its access control list.

use std::fs::File;

/// Gives `new` just the attributes of `old`, though its folder may have given it others. Returns
/// whether it could.
#[cfg(target_os = "linux")]
pub fn copy(old: &File, new: &File) -> bool {
    use rustix::fs::{XattrFlags, fgetxattr, flistxattr, fremovexattr, fsetxattr};
    use rustix::io::{Errno, Result};

    /// Linux allows no longer list of names, and no longer value.
    const LARGEST: usize = 1 << 16;

    let all = |file: &File| -> Result<Vec<(Vec<u8>, Vec<u8>)>> {
        let (mut names, mut value) = (vec![0; LARGEST], vec![0; LARGEST]);
        let len = match flistxattr(file, &mut names[..]) {
            Err(Errno::NOTSUP) => 0,
            len => len?,
        };
        let attribute = |name: &[u8]| {
            let len = fgetxattr(file, name, &mut value[..])?;
            Ok((name.to_vec(), value[..len].to_vec()))
        };
        names[..len]
            .split(|&byte| byte == 0)
            .filter(|name| !name.is_empty())
            .map(attribute)
            .collect()
    };
    let copy = || -> Result<()> {
        let (wanted, present) = (all(old)?, all(new)?);
        for (name, _) in
            present.iter().filter(|(name, _)| wanted.iter().all(|(kept, _)| kept != name))
        {
            fremovexattr(new, &name[..])?;
        }
        for (name, value) in wanted.iter().filter(|attribute| !present.contains(attribute)) {
            fsetxattr(new, &name[..], value, XattrFlags::empty())?;
        }
        Ok(())
    };
    copy().is_ok()
}

/// Elsewhere such a list cannot be seen, so only the old file itself is sure to keep it.
#[cfg(not(target_os = "linux"))]
pub fn copy(_: &File, _: &File) -> bool {
    false
}
