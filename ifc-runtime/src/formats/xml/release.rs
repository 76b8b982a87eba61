//! Tells a release from a namespace or from the address of an XSD.
//!
//! Each addendum and each exporter has its own namespace, and all of them spell the release.

/// The name of the release in an address, as FILE_SCHEMA would have it.
///
/// `.../ifcXML/IFC4/Add2` gives `IFC4`. `IFC4x3_RC2.xsd`, `IFC4_3/` and `IFC4/3/` give `IFC4X3`.
pub(super) fn named_in(address: &str) -> Option<String> {
    let address = address.to_ascii_uppercase();
    let versions = address.match_indices("IFC").filter_map(|(at, word)| version(&address[at + word.len()..]));
    // A path may name the major version first, and then the release.
    let fullest = versions.max_by_key(String::len)?;
    Some(format!("IFC{fullest}"))
}

/// The version that the text starts with.
fn version(text: &str) -> Option<String> {
    let (major, rest) = digit(text.strip_prefix("XML").unwrap_or(text))?;
    let minor = rest.strip_prefix(['X', '_', '/', '.']).and_then(digit);
    Some(match minor {
        Some((minor, _)) if minor != '0' => format!("{major}X{minor}"),
        _ => major.to_string(),
    })
}

/// The digit that the text starts with, unless more follow as in a year, and the rest.
fn digit(text: &str) -> Option<(char, &str)> {
    let mut characters = text.chars();
    let digit = characters.next().filter(char::is_ascii_digit)?;
    let rest = characters.as_str();
    (!rest.starts_with(|next: char| next.is_ascii_digit())).then_some((digit, rest))
}

#[cfg(test)]
mod tests {
    #[test]
    fn each_spelling_of_a_release_gives_its_name() {
        for (address, name) in [
            ("http://www.iai-tech.org/ifcXML/IFC2x3/FINAL", Some("IFC2X3")),
            ("http://www.buildingsmart-tech.org/ifcXML/IFC4/final", Some("IFC4")),
            ("http://www.buildingsmart-tech.org/ifcXML/IFC4_ADD2", Some("IFC4")),
            ("http://www.buildingsmart-tech.org/ifc/IFC4/Add2TC1", Some("IFC4")),
            ("http://www.buildingsmart-tech.org/ifc/IFC4/2016", Some("IFC4")),
            ("ifcXML4.xsd", Some("IFC4")),
            ("http://www.buildingsmart-tech.org/ifc/IFC4x1/final", Some("IFC4X1")),
            ("https://standards.buildingsmart.org/IFC/RELEASE/IFC4/3/DEV/23fd321", Some("IFC4X3")),
            ("https://standards.buildingsmart.org/IFC/RELEASE/IFC4_3/ADD2", Some("IFC4X3")),
            ("IFC4/IFC4X3_ADD2.xsd", Some("IFC4X3")),
            ("i-ifc2x3", Some("IFC2X3")),
            ("http://www.w3.org/2001/XMLSchema-instance", None),
            ("ifcXML", None),
        ] {
            assert_eq!(super::named_in(address).as_deref(), name, "{address}");
        }
    }
}
