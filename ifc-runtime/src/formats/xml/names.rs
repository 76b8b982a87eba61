//! The names that ISO 10303-28 and this writer give a meaning of their own.

use crate::reflect::Slot;

/// Follows a type's name in the element that wraps one of its values.
pub(super) const WRAPPER: &str = "-wrapper";
/// Comes before that name if the element wraps a list of such values.
pub(super) const SEQUENCE: &str = "Seq-";

/// Comes before an instance's number in its `id`, which must start with a letter.
pub(super) const ID_PREFIX: char = 'i';

/// The target of the processing instructions that carry what the XSD has no place for. Every
/// validator and every other reader passes over them.
pub(super) const INSTRUCTION: &str = "ifc-runtime";
/// The instruction that stands for a part of an earlier file that could not be read.
pub(super) const UNREADABLE: &str = "unreadable";
/// The instruction, and its value, by which a number without a point is an integer even where a
/// REAL is due. Only a model with that fault has it.
pub(super) const INTEGERS: &str = "integers";
pub(super) const KEPT: &str = "kept";
/// In an instance: an attribute's name, and the `id`s of its members in their order.
pub(super) const ORDER: &str = "order";
/// In an instance: an attribute's name, and a faulty value as ISO 10303-21 spells it.
pub(super) const VALUE: &str = "value";
/// In an instance: how many arguments its record has, if those are too few.
pub(super) const ARGUMENTS: &str = "arguments";
/// In an instance: an argument too many, as ISO 10303-21 spells it.
pub(super) const SURPLUS: &str = "surplus";

/// The element around the instances, unless that is the root.
pub(super) const UNIT: &str = "uos";
/// The root of a document that has its header beside that element.
pub(super) const DOCUMENT: &str = "iso_10303_28";
/// The header there.
pub(super) const DOCUMENT_HEADER: &str = "iso_10303_28_header";
/// The header inside the element around the instances.
pub(super) const UNIT_HEADER: &str = "header";

/// Whether an XML attribute of this name says something about its element, and holds no value.
pub(super) fn is_reserved(name: &str) -> bool {
    matches!(
        name,
        "id" | "ref"
            | "href"
            | "pos"
            | "path"
            | "proxy"
            | "edo"
            | "cType"
            | "itemType"
            | "arraySize"
            | "attributeType"
            | "extraBits"
            | "xmlns"
    )
}

/// Whether an empty XML attribute leaves a slot unset. An exporter that cannot tell an empty list
/// from none writes both so, and here the list may not be empty.
pub(super) fn empty_means_unset(slot: &Slot) -> bool {
    slot.optional && slot.declared.aggregate().is_some_and(|aggregate| aggregate.size_bounds().0 > 0)
}

/// Whether a slot that the file leaves out has an empty list. Exporters leave out what is empty, and here the
/// list may be empty but must be there.
pub(super) fn absence_means_empty(slot: &Slot) -> bool {
    let may_be_empty = slot.ty().aggregate().is_some_and(|aggregate| aggregate.size_bounds().0 == 0);
    !slot.optional && slot.derived.is_none() && may_be_empty
}

/// The instance number that an `id` spells. `i07` spells none, since `i7` may be another instance.
pub(super) fn number_of_id(id: &str) -> Option<u64> {
    let digits = id.strip_prefix(ID_PREFIX)?;
    let is_plain = matches!(digits.as_bytes(), [b'0'] | [b'1'..=b'9', ..]);
    digits.parse().ok().filter(|_| is_plain)
}

/// Whether a character is white space to XML.
pub(super) fn is_space(character: char) -> bool {
    matches!(character, ' ' | '\t' | '\n' | '\r')
}
