//! Hébrard's arch factorisation.

use std::hint::select_unpredictable;

use crate::codes::{Code, Text};

/// The arch being read: which letters it still lacks.
#[derive(Clone, Debug)]
pub(crate) struct OpenArch {
    sigma: usize,
    /// The number of the open arch, from 1.
    number: usize,
    /// For a small alphabet, a bit for each letter that is lacking; else how many are.
    lacking: u64,
    /// For a large alphabet, the last arch that held each letter.
    seen_in: Vec<usize>,
}

/// The largest alphabet whose letters fit a mask, with a bit to spare for the blanks.
const MASKED: usize = 63;

impl OpenArch {
    pub(crate) fn new(sigma: usize) -> Self {
        let seen_in = if sigma > MASKED { vec![0; sigma] } else { Vec::new() };
        Self { sigma, number: 1, lacking: Self::everything(sigma), seen_in }
    }

    fn everything(sigma: usize) -> u64 {
        if sigma > MASKED { sigma as u64 } else { (1 << sigma) - 1 }
    }

    /// The number of arches read.
    pub(crate) fn closed(&self) -> usize {
        if self.sigma == 0 { 0 } else { self.number - 1 }
    }

    /// Reads letters until `limit` more arches have closed, and returns how many it read.
    pub(crate) fn read<C: Code>(&mut self, codes: &[C], limit: usize) -> usize {
        let everything = Self::everything(self.sigma);
        let stop = self.number.saturating_add(limit);
        let (mut lacking, mut number, mut read) = (self.lacking, self.number, 0);
        while number < stop && read < codes.len() {
            // No arch is shorter than σ, so this many letters need no test against the limit.
            let safe = (stop - number - 1).saturating_mul(self.sigma.max(1)).saturating_add(1);
            let letters = &codes[read..][..safe.min(codes.len() - read)];
            read += letters.len();
            if self.sigma <= MASKED {
                for code in letters {
                    lacking &= (!1u64).rotate_left(code.get().min(MASKED) as u32);
                    number += usize::from(lacking == 0);
                    lacking = select_unpredictable(lacking == 0, everything, lacking);
                }
                continue;
            }
            for code in letters {
                let Some(seen_in) = self.seen_in.get_mut(code.get()) else { continue };
                lacking -= u64::from(std::mem::replace(seen_in, number) != number);
                if lacking == 0 {
                    (lacking, number) = (everything, number + 1);
                }
            }
        }
        (self.lacking, self.number) = (lacking, number);
        read
    }
}

/// The universality index.
pub(crate) fn count<C: Code>(text: Text<'_, C>) -> usize {
    let mut arch = OpenArch::new(text.sigma);
    arch.read(text.codes, usize::MAX);
    arch.closed()
}

/// The exclusive end of each arch.
pub(crate) fn ends<C: Code>(text: Text<'_, C>) -> impl Iterator<Item = usize> {
    let mut arch = OpenArch::new(text.sigma);
    let mut end = 0;
    std::iter::from_fn(move || {
        let before = arch.closed();
        end += arch.read(&text.codes[end..], 1);
        (arch.closed() > before).then_some(end)
    })
}
