//! A start tag, and what its XML attributes say.
//!
//! Names count without their prefixes, since exporters put the same elements into many namespaces.

use quick_xml::events::BytesStart;
use quick_xml::events::attributes::{AttrError, Attribute};

use super::faults::Faults;
use crate::base::words::shortened;
use crate::formats::xml::names::{is_reserved, is_space};

pub(super) struct Tag<'t> {
    /// Its name without a prefix.
    pub name: &'t str,
    pub prefix: Option<&'t str>,
    pub line: u32,
    start: &'t BytesStart<'t>,
}

/// The XML attributes that say what an element is, as against those that hold values.
#[derive(Default)]
pub(super) struct Marks<'t> {
    pub id: Option<&'t str>,
    /// The `id` that `ref` or `href` names.
    pub reference: Option<&'t str>,
    /// `xsi:type`, without a prefix.
    pub ty: Option<&'t str>,
    pub is_nil: bool,
    pub position: Option<&'t str>,
    pub array_size: Option<&'t str>,
    pub extra_bits: Option<&'t str>,
    /// Whether it has any XML attribute of the other kind.
    pub has_values: bool,
}

/// A name's prefix, and the rest.
#[inline]
pub(super) fn split_name(name: &str) -> (Option<&str>, &str) {
    // Names are too short for a search that needs setting up.
    match name.bytes().position(|byte| byte == b':') {
        Some(colon) => (Some(&name[..colon]), &name[colon + 1..]),
        None => (None, name),
    }
}

/// Whether an XML attribute holds a value of the model.
#[inline]
fn is_value(prefix: Option<&str>, name: &str) -> bool {
    match prefix {
        Some("xmlns" | "xml" | "xsi" | "xlink") => false,
        Some(_) => !is_reserved(name) && !matches!(name, "type" | "nil" | "schemaLocation"),
        None => !is_reserved(name),
    }
}

fn raw_value<'t>(attribute: &Attribute<'t>) -> &'t str {
    match attribute.value {
        std::borrow::Cow::Borrowed(value) => value,
        std::borrow::Cow::Owned(_) => unreachable!("a tag's attributes are read in place"),
    }
}

impl<'t> Tag<'t> {
    #[inline]
    pub fn new(start: &'t BytesStart<'t>, line: u32) -> Self {
        let (prefix, name) = split_name(start.name().into_inner());
        Self { name, prefix, line, start }
    }

    /// Its XML attributes: each whole name, with the value as it is spelt.
    #[inline]
    pub fn attributes(&self) -> impl Iterator<Item = Result<(&'t str, &'t str), AttrError>> + use<'t> {
        let mut attributes = self.start.attributes();
        // Whoever takes a value notices that it has one already.
        attributes.with_checks(false);
        attributes.map(|attribute| attribute.map(|it| (it.key.into_inner(), raw_value(&it))))
    }

    /// Those that hold values, by their names without a prefix.
    #[inline]
    pub fn values(&self) -> impl Iterator<Item = (&'t str, &'t str)> + use<'t> {
        self.attributes().map_while(Result::ok).filter_map(|(name, value)| {
            let (prefix, name) = split_name(name);
            is_value(prefix, name).then_some((name, value))
        })
    }

    /// The others. This reports what is wrong with the tag.
    #[inline]
    pub fn marks(&self, faults: &mut Faults) -> Marks<'t> {
        let mut marks = Marks::default();
        for attribute in self.attributes() {
            let Ok((name, value)) = attribute else {
                self.report("has a malformed XML attribute; the rest of the tag is not read", faults);
                break;
            };
            let (prefix, name) = split_name(name);
            if is_value(prefix, name) {
                marks.has_values = true;
            } else if prefix != Some("xmlns") && !marks.take(name, value.trim_matches(is_space)) {
                self.report(&format!("has two values for `{name}`; the first holds"), faults);
            }
        }
        marks
    }

    #[cold]
    fn report(&self, fault: &str, faults: &mut Faults) {
        faults.loss("markup", format!("`<{}>` {fault}", shortened(self.name)), self.line);
    }
}

impl<'t> Marks<'t> {
    /// Says whether the value agrees with any that came before.
    #[inline]
    fn take(&mut self, name: &str, value: &'t str) -> bool {
        let (mark, value) = match name {
            "id" => (&mut self.id, value),
            "ref" => (&mut self.reference, value),
            "href" => (&mut self.reference, value.strip_prefix('#').unwrap_or(value)),
            "type" => (&mut self.ty, split_name(value).1),
            "pos" => (&mut self.position, value),
            "arraySize" => (&mut self.array_size, value),
            "extraBits" => (&mut self.extra_bits, value),
            "nil" => {
                self.is_nil = value == "1" || value.eq_ignore_ascii_case("true");
                return true;
            }
            _ => return true,
        };
        value.is_empty() || *mark.get_or_insert(value) == value
    }
}
