//! Binaries, between the digits of ISO 10303-21 and `hexBinary`.
//!
//! The first pads its bits in front, to whole digits. The second pads them behind, to whole bytes,
//! and counts that padding in the XML attribute `extraBits`.

use crate::Binary;

const DIGIT_BITS: usize = 4;
const BYTE_BITS: usize = 8;

fn digits_of(bits: &[bool]) -> impl Iterator<Item = char> {
    bits.chunks(DIGIT_BITS).map(|digit| {
        let value = digit.iter().fold(0, |value, &bit| value << 1 | usize::from(bit));
        char::from(b"0123456789ABCDEF"[value])
    })
}

/// The `hexBinary` of a binary, and its `extraBits`.
pub(super) fn to_hex(binary: Binary<'_>) -> (String, usize) {
    let extra_bits = binary.len().next_multiple_of(BYTE_BITS) - binary.len();
    if let (0, Some(whole_bytes)) = (extra_bits, binary.digits().strip_prefix('0')) {
        return (whole_bytes.to_owned(), 0);
    }
    let mut bits: Vec<_> = binary.bits().collect();
    bits.resize(bits.len() + extra_bits, false);
    (digits_of(&bits).collect(), extra_bits)
}

/// The digits of a [`Binary`], unless this is no `hexBinary` with so many `extraBits`.
pub(super) fn from_hex(hex: &str, extra_bits: usize) -> Option<String> {
    let padded = format!("0{}", hex.to_ascii_uppercase());
    let binary = Binary::from_digits(&padded).filter(|it| it.len().is_multiple_of(BYTE_BITS))?;
    if extra_bits == 0 {
        return Some(padded);
    }
    let len = binary.len().checked_sub(extra_bits).filter(|_| extra_bits < BYTE_BITS)?;
    let unused = len.next_multiple_of(DIGIT_BITS) - len;
    let mut bits = vec![false; unused];
    bits.extend(binary.bits().take(len));
    Some(unused.to_string().chars().chain(digits_of(&bits)).collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn padding_moves_from_the_front_to_the_back() {
        for (digits, hex, extra_bits) in
            [("0", "", 0), ("0A5", "A5", 0), ("0F", "F0", 4), ("31", "80", 7), ("23FF", "FFC0", 6)]
        {
            assert_eq!(to_hex(Binary(digits)), (hex.to_owned(), extra_bits));
            assert_eq!(from_hex(hex, extra_bits).as_deref(), Some(digits));
        }
    }

    #[test]
    fn only_whole_bytes_with_less_than_a_byte_of_padding_are_read() {
        for (hex, extra_bits) in [("F", 0), ("GG", 0), ("FF", 8), ("", 1)] {
            assert_eq!(from_hex(hex, extra_bits), None, "{hex}");
        }
    }
}
