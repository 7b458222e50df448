//! A folder that holds one table in parts, as Spark, DuckDB and pandas write them.

use std::path::{Path, PathBuf};
use std::{fs, io};

/// What stands for a missing value in the name of a folder.
const NULLS: [&str; 2] = ["__HIVE_DEFAULT_PARTITION__", "NULL"];

/// The files at any depth, with `part-2` before `part-10`. Markers such as `_SUCCESS` and hidden
/// files are none.
pub fn files(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let mut names = fs::read_dir(folder)?
        .map(|entry| Ok(entry?.file_name()))
        .collect::<io::Result<Vec<_>>>()?;
    names.retain(|name| match name.as_encoded_bytes() {
        [b'_', key @ ..] => key.contains(&b'='),
        name => !name.starts_with(b"."),
    });
    names.sort_by_cached_key(|name| natural_key(name.as_encoded_bytes()));
    let mut files = Vec::new();
    for path in names.into_iter().map(|name| folder.join(name)) {
        files.extend(if path.is_dir() { self::files(&path)? } else { vec![path] });
    }
    Ok(files)
}

/// Runs of digits compare by their value, and come before other runs.
fn natural_key(name: &[u8]) -> (Vec<(usize, Vec<u8>)>, Vec<u8>) {
    let key = |run: &[u8]| {
        let digits = &run[run.iter().take_while(|&&byte| byte == b'0').count()..];
        (if run[0].is_ascii_digit() { digits.len() } else { usize::MAX }, digits.to_vec())
    };
    (name.chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit()).map(key).collect(), name.into())
}

/// The columns that folders such as `day=1` give a file, with their values.
pub fn partition(file: &Path) -> Vec<(String, String)> {
    let column = |folder: &std::ffi::OsStr| {
        let (name, value) = folder.to_str()?.split_once('=')?;
        Some((
            unescaped(name),
            if NULLS.contains(&value) { String::new() } else { unescaped(value) },
        ))
    };
    file.parent().into_iter().flatten().filter_map(column).collect()
}

/// With bytes for the likes of `%2F`.
fn unescaped(text: &str) -> String {
    let mut parts = text.split('%');
    let mut bytes = Vec::from(parts.next().unwrap_or_default());
    for part in parts {
        match part.get(..2).and_then(|code| u8::from_str_radix(code, 16).ok()) {
            Some(byte) => bytes.extend([byte].iter().chain(&part.as_bytes()[2..])),
            None => bytes.extend(b"%".iter().chain(part.as_bytes())),
        }
    }
    String::from_utf8(bytes).unwrap_or_else(|_| text.into())
}
