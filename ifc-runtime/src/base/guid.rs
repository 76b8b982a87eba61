//! GlobalIds: new ones, and what makes one malformed.

use std::hash::{BuildHasher, RandomState};

const ALPHABET: &[u8; 64] = b"0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz_$";
const LENGTH: usize = 22;
const DIGIT_BITS: usize = ALPHABET.len().ilog2() as usize;

// The fields that mark a UUID as random (RFC 9562, 5.4).
const VERSION_MASK: u128 = 0xF << 76;
const VERSION_4: u128 = 0x4 << 76;
const VARIANT_MASK: u128 = 0b11 << 62;
const STANDARD_VARIANT: u128 = 0b10 << 62;

/// A random version 4 UUID in the 22 characters of an IFC GlobalId.
pub fn new_guid() -> String {
    let half = || getrandom::u64().unwrap_or_else(|_| RandomState::new().hash_one(std::time::Instant::now()));
    let random = u128::from(half()) << u64::BITS | u128::from(half());
    compress(random & !(VERSION_MASK | VARIANT_MASK) | VERSION_4 | STANDARD_VARIANT)
}

/// What keeps a text from being a GlobalId, if anything does.
pub(crate) fn fault_in(text: &str) -> Option<String> {
    let is_digit = |character: &char| character.is_ascii_alphanumeric() || matches!(character, '_' | '$');
    if let Some(stranger) = text.chars().find(|character| !is_digit(character)) {
        return Some(format!("has {stranger:?}, but a GlobalId is made of 0-9, A-Z, a-z, _ and $"));
    }
    if text.len() != LENGTH {
        return Some(format!("has {} characters, but a GlobalId has {LENGTH}", text.len()));
    }
    // Of 128 bits, the first digit holds only two.
    (!text.starts_with(['0', '1', '2', '3']))
        .then(|| "is too large: a GlobalId starts with 0, 1, 2 or 3".to_owned())
}

fn compress(uuid: u128) -> String {
    let value_of = |digit: usize| (uuid >> (DIGIT_BITS * digit)) as usize % ALPHABET.len();
    (0..LENGTH).rev().map(|digit| char::from(ALPHABET[value_of(digit)])).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_first_character_holds_two_bits() {
        assert_eq!(compress(0), "0".repeat(22));
        assert_eq!(compress(u128::MAX), format!("3{}", "$".repeat(21)));
        assert_eq!(compress(64 + 10), format!("{}1A", "0".repeat(20)));
    }

    #[test]
    fn guids_are_distinct_version_4_uuids() {
        let guids: std::collections::HashSet<_> = (0..1000).map(|_| new_guid()).collect();
        assert_eq!(guids.len(), 1000);
        for guid in guids {
            let digit = |byte| ALPHABET.iter().position(|&it| it == byte).unwrap() as u128;
            let uuid = guid.bytes().fold(0, |uuid, byte| uuid << 6 | digit(byte));
            assert_eq!((uuid >> 76 & 0xF, uuid >> 62 & 0b11), (4, 0b10));
        }
    }
}
