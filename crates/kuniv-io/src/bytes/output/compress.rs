//! What becomes of the bytes that are written: compression, chosen by the output's name, or a workbook.

use std::fs::File;
use std::io::{self, Write};
use std::path::Path;

use super::workbook;

pub enum Encoder {
    Plain(File),
    Gzip(flate2::write::GzEncoder<File>),
    Bgzf(noodles_bgzf::io::Writer<File>),
    Zstd(zstd::Encoder<'static, File>),
    Bzip2(bzip2::write::BzEncoder<File>),
    Xz(liblzma::write::XzEncoder<File>),
    /// With the rows that it is to hold.
    Workbook(File, Vec<u8>),
}

impl Encoder {
    pub fn new(file: File, name: &Path) -> io::Result<Self> {
        Ok(match name.extension().unwrap_or_default().to_ascii_lowercase().to_str() {
            Some("gz") => {
                Self::Gzip(flate2::write::GzEncoder::new(file, flate2::Compression::new(3)))
            }
            Some("bgz" | "bgzf") => Self::Bgzf(noodles_bgzf::io::Writer::new(file)),
            Some("zst") => {
                let mut encoder = zstd::Encoder::new(file, 0)?;
                // Unlike the others, zstd notices damage only if asked to.
                encoder.include_checksum(true)?;
                Self::Zstd(encoder)
            }
            Some("bz2") => Self::Bzip2(bzip2::write::BzEncoder::new(file, Default::default())),
            Some("xz") => Self::Xz(liblzma::write::XzEncoder::new(file, 1)),
            _ => Self::Plain(file),
        })
    }

    pub fn writer(&mut self) -> &mut dyn Write {
        match self {
            Self::Plain(file) => file,
            Self::Gzip(encoder) => encoder,
            Self::Bgzf(encoder) => encoder,
            Self::Zstd(encoder) => encoder,
            Self::Bzip2(encoder) => encoder,
            Self::Xz(encoder) => encoder,
            Self::Workbook(_, rows) => rows,
        }
    }

    pub fn finish(self) -> io::Result<File> {
        match self {
            Self::Plain(file) => Ok(file),
            Self::Gzip(encoder) => encoder.finish(),
            Self::Bgzf(encoder) => encoder.finish(),
            Self::Zstd(encoder) => encoder.finish(),
            Self::Bzip2(encoder) => encoder.finish(),
            Self::Xz(encoder) => encoder.finish(),
            Self::Workbook(mut file, rows) => workbook::write(&rows, &mut file).map(|()| file),
        }
    }
}
