//! A value in eight bytes.
//!
//! A finite real is stored as it is. The bit patterns of infinity and NaN, which no file can hold,
//! carry a four-bit tag and 48 bits of payload instead.

/// A value, or the place of one in an [`Arena`](super::Arena).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Cell(u64);

/// What a cell holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Tag {
    /// `$`.
    Unset,
    /// `*`.
    Derived,
    /// An integer that fits the payload.
    Integer,
    /// The digits of a wider integer.
    WideInteger,
    /// The index of a record of the model.
    Reference,
    /// The index of a record in the same computed value.
    Local,
    /// An instance number that is not resolved yet, or that no record has.
    Number,
    /// The digits of a wider instance number.
    WideNumber,
    /// A string, decoded.
    Text,
    /// An enumeration item or a logical, in upper case.
    Item,
    /// A binary, as the hexadecimal digits of a file.
    Binary,
    /// A token that is no value, as it came.
    Malformed,
    /// A run of cells.
    List,
    /// The index of a named type, and the place of one cell.
    Typed,
    /// A run of cells: a keyword that names no type, then its arguments.
    UnknownTyped,
    /// A finite real.
    Real,
}

/// Up to here, every integer is exactly a real.
pub(super) const GREATEST_EXACT_INTEGER: u64 = 1 << f64::MANTISSA_DIGITS;

/// The bits of a real's exponent. Only infinity and NaN have them all set.
const BOXED: u64 = f64::INFINITY.to_bits();
const TAG_BITS: u32 = 4;
const TAG_MASK: u64 = (1 << TAG_BITS) - 1;
/// The payload is a number, or a place with 16 bits of length or type above it.
const PAYLOAD_BITS: u32 = u32::BITS + u16::BITS;
const PAYLOAD: u64 = (1 << PAYLOAD_BITS) - 1;
/// Shifting up and down by this much spreads a payload's sign.
const ABOVE_PAYLOAD: u32 = u64::BITS - PAYLOAD_BITS;

const _: () = {
    assert!(TAG_BITS + PAYLOAD_BITS < f64::MANTISSA_DIGITS, "tag and payload fit a real's fraction");
    assert!(Tag::Real as u64 == TAG_MASK, "the tags fill their bits");
    let mut number = 0;
    while number < TAG_MASK {
        assert!(Cell(BOXED | number << PAYLOAD_BITS).tag() as u64 == number, "`tag` follows the enum");
        number += 1;
    }
};

impl Cell {
    pub const UNSET: Self = Self::new(Tag::Unset, 0);
    pub const DERIVED: Self = Self::new(Tag::Derived, 0);

    #[inline]
    const fn new(tag: Tag, payload: u64) -> Self {
        Self(BOXED | (tag as u64) << PAYLOAD_BITS | payload)
    }

    /// A cell with a 32-bit place and a 16-bit length or type.
    #[inline]
    pub(super) fn pair(tag: Tag, place: u32, extra: u16) -> Self {
        Self::new(tag, u64::from(extra) << u32::BITS | u64::from(place))
    }

    #[inline]
    pub fn real(real: f64) -> Option<Self> {
        real.is_finite().then_some(Self(real.to_bits()))
    }

    #[inline]
    pub(super) fn narrow_integer(integer: i64) -> Option<Self> {
        let cell = Self::new(Tag::Integer, integer as u64 & PAYLOAD);
        (cell.as_integer() == integer).then_some(cell)
    }

    #[inline]
    pub(super) fn narrow_number(number: u64) -> Option<Self> {
        (number <= PAYLOAD).then_some(Self::new(Tag::Number, number & PAYLOAD))
    }

    #[inline]
    pub fn reference(index: u32) -> Self {
        Self::pair(Tag::Reference, index, 0)
    }

    /// As comparing with [`tag`](Self::tag), in one step. It is not for reals.
    #[inline]
    pub fn has_tag(self, tag: Tag) -> bool {
        self.0 & !PAYLOAD == Self::new(tag, 0).0
    }

    #[inline]
    pub const fn tag(self) -> Tag {
        if self.0 & BOXED != BOXED {
            return Tag::Real;
        }
        match self.0 >> PAYLOAD_BITS & TAG_MASK {
            0 => Tag::Unset,
            1 => Tag::Derived,
            2 => Tag::Integer,
            3 => Tag::WideInteger,
            4 => Tag::Reference,
            5 => Tag::Local,
            6 => Tag::Number,
            7 => Tag::WideNumber,
            8 => Tag::Text,
            9 => Tag::Item,
            10 => Tag::Binary,
            11 => Tag::Malformed,
            12 => Tag::List,
            13 => Tag::Typed,
            14 => Tag::UnknownTyped,
            _ => Tag::Real,
        }
    }

    #[inline]
    pub fn place(self) -> u32 {
        self.0 as u32
    }

    #[inline]
    pub(super) fn extra(self) -> u16 {
        (self.0 >> u32::BITS) as u16
    }

    #[inline]
    pub fn as_real(self) -> f64 {
        f64::from_bits(self.0)
    }

    #[inline]
    pub(super) fn as_integer(self) -> i64 {
        (self.0 as i64) << ABOVE_PAYLOAD >> ABOVE_PAYLOAD
    }

    #[inline]
    pub(super) fn as_number(self) -> u64 {
        self.0 & PAYLOAD
    }

    /// The same cell, with its place moved up.
    #[inline]
    pub(super) fn shifted(self, by: u32) -> Self {
        Self(self.0 + u64::from(by))
    }
}

impl Tag {
    /// Whether the cell is the place of text.
    #[inline]
    pub fn is_textual(self) -> bool {
        use Tag::*;
        matches!(self, WideInteger | WideNumber | Text | Item | Binary | Malformed)
    }

    /// Whether the cell is the place of other cells.
    #[inline]
    pub fn is_compound(self) -> bool {
        matches!(self, Tag::List | Tag::Typed | Tag::UnknownTyped)
    }
}
