//! Compression, told by content.

use std::io::{self, BufRead, BufReader, ErrorKind, Read};

use bzip2::bufread::BzDecoder;
use flate2::bufread::GzDecoder;

use super::bgzf;
use super::source::{Stream, peek};

/// Layers that a file gets by accident: a download may compress a compressed file again.
const MOST_LAYERS: usize = 3;

pub fn decompress(mut stream: Stream, threads: usize) -> io::Result<Stream> {
    for _ in 0..MOST_LAYERS {
        let (mut head, mut whole) = peek(stream, 18)?;
        if let Some(size) = bgzf::header_size(&head) {
            (head, whole) = peek(whole, size as u64)?;
        }
        let (name, decoder): (_, Stream) = match head[..] {
            _ if bgzf::block_size(&head).is_some() => {
                ("gzip", Box::new(bgzf::Blocks::new(whole, threads, members::<GzDecoder<_>>)))
            }
            [0x1f, 0x8b, ..] => ("gzip", members::<GzDecoder<_>>(whole)),
            [0x28, 0xb5, 0x2f, 0xfd, ..] | [0x50..=0x5f, 0x2a, 0x4d, 0x18, ..] => {
                let mut decoder = zstd::Decoder::with_buffer(buffered(whole))?;
                // Genomes are often packed with `--long`.
                decoder.window_log_max(usize::BITS.min(32) - 1)?;
                ("zstd", Box::new(decoder))
            }
            [b'B', b'Z', b'h', b'1'..=b'9', ref block @ ..]
                if [b"1AY&SY", b"\x17rE8P\x90"]
                    .iter()
                    .any(|magic| magic.iter().zip(block).all(|(a, b)| a == b)) =>
            {
                ("bzip2", members::<BzDecoder<_>>(whole))
            }
            [0xfd, b'7', b'z', b'X', b'Z', ..] => {
                ("xz", Box::new(liblzma::bufread::XzDecoder::new_multi_decoder(buffered(whole))))
            }
            _ => return Ok(whole),
        };
        stream = Box::new(Explained(name, decoder));
    }
    Ok(stream)
}

type Buffered = BufReader<Stream>;

fn buffered(stream: Stream) -> Buffered {
    BufReader::with_capacity(1 << 16, stream)
}

/// A decoder that stops at the end of one member of its file.
trait Member: Read + Send + 'static {
    fn open(source: Buffered) -> Self;
    fn close(self) -> Buffered;

    /// Whether the file may end after it.
    fn may_be_last(&self) -> bool {
        true
    }
}

impl Member for GzDecoder<Buffered> {
    fn open(source: Buffered) -> Self {
        Self::new(source)
    }

    fn close(self) -> Buffered {
        self.into_inner()
    }

    fn may_be_last(&self) -> bool {
        !self.header().and_then(|header| header.extra()).is_some_and(bgzf::is_filled_block)
    }
}

impl Member for BzDecoder<Buffered> {
    fn open(source: Buffered) -> Self {
        Self::new(source)
    }

    fn close(self) -> Buffered {
        self.into_inner()
    }
}

/// One member after another. Tapes and some tools pad them with zeros.
enum Members<M> {
    Before { source: Buffered, may_end: bool },
    Within(M),
    Done,
}

fn members<M: Member>(stream: Stream) -> Stream {
    Box::new(Members::<M>::Before { source: buffered(stream), may_end: true })
}

impl<M: Member> Read for Members<M> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            match self {
                Self::Done => return Ok(0),
                Self::Within(member) => match member.read(buffer)? {
                    0 if !buffer.is_empty() => {}
                    count => return Ok(count),
                },
                Self::Before { source, may_end } => match (skip_zeros(source)?, may_end) {
                    (true, _) => {}
                    (false, true) => return Ok(0),
                    (false, false) => return Err(ErrorKind::UnexpectedEof.into()),
                },
            }
            *self = match std::mem::replace(self, Self::Done) {
                Self::Before { source, .. } => Self::Within(M::open(source)),
                Self::Within(member) => {
                    Self::Before { may_end: member.may_be_last(), source: member.close() }
                }
                Self::Done => Self::Done,
            };
        }
    }
}

/// Returns whether anything follows them.
fn skip_zeros(source: &mut Buffered) -> io::Result<bool> {
    loop {
        let bytes = source.fill_buf()?;
        match bytes.iter().take_while(|&&byte| byte == 0).count() {
            0 => return Ok(!bytes.is_empty()),
            zeros => source.consume(zeros),
        }
    }
}

/// Puts a decoder's errors in plain words.
struct Explained(&'static str, Stream);

impl Read for Explained {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let name = self.0;
        self.1.read(buffer).map_err(|error| match error.kind() {
            _ if error.raw_os_error().is_some() => error,
            ErrorKind::UnexpectedEof => io::Error::other(format!("the {name} data is cut short")),
            _ => io::Error::other(format!("the {name} data is damaged ({error})")),
        })
    }
}
