//! IFC's GlobalIds, which spell the 128 bits of a UUID in 22 characters.
//!
//! ```
//! use ifc_runtime::guid;
//!
//! let uuid = guid::to_uuid("2O2Fr$t4X7Zf8NOew3FLOH")?;
//! assert_eq!(uuid, "9808fd7f-dc48-478e-9217-628e833d5611");
//! assert_eq!(guid::from_uuid(&uuid)?, "2O2Fr$t4X7Zf8NOew3FLOH");
//! # Ok::<(), ifc_runtime::Error>(())
//! ```

use super::random;
use super::words::shortened;
use crate::{Error, Result};

const ALPHABET: &[u8; 64] = b"0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz_$";
const LENGTH: usize = 22;
const DIGIT_BITS: usize = ALPHABET.len().ilog2() as usize;

// The fields that mark a UUID as random (RFC 9562, 5.4).
const VERSION_MASK: u128 = 0xF << 76;
const VERSION_4: u128 = 0x4 << 76;
const VARIANT_MASK: u128 = 0b11 << 62;
const STANDARD_VARIANT: u128 = 0b10 << 62;

/// The hexadecimal digits in each group of a UUID's text.
const GROUPS: [usize; 5] = [8, 4, 4, 4, 12];

/// A random version 4 UUID in the 22 characters of an IFC GlobalId.
///
/// In a browser, call [`guid::seed`](seed) first.
pub fn new_guid() -> String {
    from_u128(random::bits() & !(VERSION_MASK | VARIANT_MASK) | VERSION_4 | STANDARD_VARIANT)
}

/// Gives [`new_guid`] random bytes where it has no source of them, which is on `wasm32-unknown-unknown`.
/// Pass 16 or more from `crypto.getRandomValues`, once. Elsewhere this has no effect.
///
/// Without it, new GlobalIds there follow from the files that were read. They differ from each other and from
/// those that an earlier run added to such a file, but two runs on the same files give the same ones.
pub fn seed(random_bytes: &[u8]) {
    random::stir(random_bytes);
}

/// The UUID of a GlobalId, in lower case and with hyphens.
pub fn to_uuid(guid: &str) -> Result<String> {
    let digits = format!("{:032x}", to_u128(guid)?);
    let mut rest = digits.as_str();
    let mut groups = Vec::new();
    for length in GROUPS {
        let (group, later) = rest.split_at(length);
        groups.push(group);
        rest = later;
    }
    Ok(groups.join("-"))
}

/// The GlobalId of a UUID: 32 hexadecimal digits in any case, with or without the four hyphens and braces.
pub fn from_uuid(uuid: &str) -> Result<String> {
    let bare = uuid.strip_prefix('{').and_then(|rest| rest.strip_suffix('}')).unwrap_or(uuid);
    let lengths = || bare.split('-').map(str::len);
    let is_grouped_well = lengths().eq(GROUPS) || lengths().eq([GROUPS.iter().sum()]);
    let digits = bare.replace('-', "");
    if !is_grouped_well || !digits.bytes().all(|digit| digit.is_ascii_hexdigit()) {
        let message = format!(
            "'{}' is no UUID, which is 32 hexadecimal digits in groups of 8, 4, 4, 4 and 12",
            shortened(uuid)
        );
        return Err(Error::MalformedGuid { message });
    }
    Ok(from_u128(u128::from_str_radix(&digits, 16).expect("32 hexadecimal digits fit")))
}

/// The bits of a GlobalId, as the crate `uuid` takes them in `Uuid::from_u128`.
pub fn to_u128(guid: &str) -> Result<u128> {
    if let Some(fault) = fault_in(guid) {
        return Err(Error::MalformedGuid { message: format!("'{}' {fault}", shortened(guid)) });
    }
    let value_of = |digit| ALPHABET.iter().position(|&it| it == digit).expect("each digit has been checked");
    Ok(guid.bytes().fold(0, |bits, digit| bits << DIGIT_BITS | value_of(digit) as u128))
}

/// The GlobalId with these bits.
pub fn from_u128(uuid: u128) -> String {
    let value_of = |digit: usize| (uuid >> (DIGIT_BITS * digit)) as usize % ALPHABET.len();
    (0..LENGTH).rev().map(|digit| char::from(ALPHABET[value_of(digit)])).collect()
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_first_character_holds_two_bits() {
        assert_eq!(from_u128(0), "0".repeat(22));
        assert_eq!(from_u128(u128::MAX), format!("3{}", "$".repeat(21)));
        assert_eq!(from_u128(64 + 10), format!("{}1A", "0".repeat(20)));
    }

    #[test]
    fn a_uuid_is_read_in_its_usual_spellings_and_no_other() {
        let guid = from_u128(0x0123_4567_89ab_cdef_0011_2233_4455_6677);
        assert_eq!(to_uuid(&guid).unwrap(), "01234567-89ab-cdef-0011-223344556677");
        for uuid in ["0123456789abcdef0011223344556677", "{01234567-89AB-CDEF-0011-223344556677}"] {
            assert_eq!(from_uuid(uuid).unwrap(), guid);
        }
        let malformed = [
            "",
            "+123456789abcdef0011223344556677",
            "0123456789abcdef001122334455667",
            "0123456-789ab-cdef-0011-223344556677",
            "{01234567-89ab-cdef-0011-223344556677",
            "é23456789abcdef0011223344556677",
        ];
        for uuid in malformed {
            assert!(matches!(from_uuid(uuid), Err(Error::MalformedGuid { .. })), "{uuid}");
        }
    }

    #[test]
    fn a_malformed_guid_has_no_uuid() {
        for guid in ["", "4000000000000000000000", "000000000000000000000-", "00000000000000000000000"] {
            assert!(matches!(to_uuid(guid), Err(Error::MalformedGuid { .. })), "{guid}");
        }
    }

    #[test]
    fn guids_are_distinct_version_4_uuids() {
        let guids: std::collections::HashSet<_> = (0..1000).map(|_| new_guid()).collect();
        assert_eq!(guids.len(), 1000);
        for guid in guids {
            let uuid = to_u128(&guid).unwrap();
            assert_eq!((uuid >> 76 & 0xF, uuid >> 62 & 0b11), (4, 0b10));
        }
    }
}
