//! The one seeded generator, which gives the same stream on every platform.

use rand::SeedableRng;

pub type Random = rand_xoshiro::Xoshiro256PlusPlus;

pub fn seeded(seed: u64) -> Random {
    Random::seed_from_u64(seed)
}

/// One of many unrelated streams from one seed.
pub fn stream(seed: u64, index: u64) -> Random {
    seeded(mix(mix(0, seed), index))
}

/// Folds a value into a hash.
pub fn mix(hash: u64, value: u64) -> u64 {
    let spread = (hash ^ value).wrapping_add(1).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    (spread ^ (spread >> 32)).wrapping_mul(0xD6E8_FEB8_6659_FD93).rotate_left(29)
}
