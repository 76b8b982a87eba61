//! String literals (ISO 10303-21, clause 6.4.3): where they end, and their escapes.

mod decode;
mod encode;
mod quotes;

pub(super) use decode::decode;
pub(super) use encode::{encode, is_plain};
pub(super) use quotes::{Quoting, closing_quote, may_need_careless_quoting};
