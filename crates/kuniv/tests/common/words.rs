//! Seeded words of several textures, for unit and integration tests alike.

use fastrand::Rng;

/// Letters from `sigma` up are blanks.
#[derive(Debug)]
pub struct Sample {
    pub codes: Vec<u32>,
    pub sigma: usize,
}

/// `count` words of up to `longest` letters. They take the alphabet sizes and the textures in turn.
pub fn samples(count: usize, longest: usize, sigmas: &[usize]) -> impl Iterator<Item = Sample> {
    (0..count).map(move |seed| {
        let mut rng = Rng::with_seed((seed + longest) as u64);
        let (sigma, len) = (sigmas[seed % sigmas.len()], rng.usize(longest / 4..=longest));
        Sample { codes: texture(seed / sigmas.len(), len, sigma as u32, &mut rng), sigma }
    })
}

fn texture(kind: usize, len: usize, sigma: u32, rng: &mut Rng) -> Vec<u32> {
    let mut codes = Vec::new();
    let period: Vec<u32> = (0..sigma).chain((0..rng.u32(..7)).map(|_| rng.u32(..sigma))).collect();
    while codes.len() < len {
        match kind % 8 {
            0 => codes.push(rng.u32(..sigma)),
            // Bursts.
            1 => codes.extend(vec![rng.u32(..sigma); rng.usize(1..9)]),
            2 => codes.extend(&period),
            // Skewed.
            3 => codes.push((rng.f64().powi(3) * f64::from(sigma)) as u32),
            // Periodic, with a fault now and then.
            4 if rng.u32(..200) == 0 => codes.push(rng.u32(..sigma)),
            4 => codes.extend(&period),
            // Equal runs in turn, where the deletion distance is far from convex.
            5 => codes.extend((0..sigma).flat_map(|code| vec![code; 2 + period.len() % 4])),
            // Stretches of the other textures.
            6 => codes.extend(texture(rng.usize(..6), rng.usize(1..=len / 2 + 1), sigma, rng)),
            _ => codes.push(rng.u32(..sigma + 2)),
        }
    }
    codes.truncate(len);
    codes
}
