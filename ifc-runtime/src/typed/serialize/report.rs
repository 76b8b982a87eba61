//! Findings, reports and headers. The impls are written out, since serde's derive takes long to build.

use serde::ser::SerializeStruct;
use serde::{Serialize, Serializer};

use crate::{Finding, FindingKind, Header, Report};

/// Serializes a struct of these fields.
macro_rules! fields {
    ($serializer:ident, $name:literal, { $($key:literal: $value:expr,)* }) => {{
        let mut fields = $serializer.serialize_struct($name, [$($key),*].len())?;
        $(fields.serialize_field($key, &$value)?;)*
        fields.end()
    }};
}

impl Serialize for FindingKind {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.as_str())
    }
}

/// With the keys of `ifc-check validate --format json`, where `id` is the instance's number.
impl Serialize for Finding {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        fields!(serializer, "Finding", {
            "id": self.number,
            "line": self.line,
            "kind": self.kind,
            "subject": self.subject,
            "message": self.message,
            "count": self.count,
            "rule": self.rule,
            "declared_by": self.declared_by.map(|entity| entity.name()),
        })
    }
}

impl Serialize for Report {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        fields!(serializer, "Report", {
            "findings": self.findings,
            "warnings": self.warnings,
            "rules_checked": self.rules_checked,
        })
    }
}

/// Its fields, and under `other_records` the text of any further records.
impl Serialize for Header {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        fields!(serializer, "Header", {
            "description": self.description,
            "implementation_level": self.implementation_level,
            "name": self.name,
            "time_stamp": self.time_stamp,
            "author": self.author,
            "organization": self.organization,
            "preprocessor_version": self.preprocessor_version,
            "originating_system": self.originating_system,
            "authorization": self.authorization,
            "schemas": self.schemas,
            "other_records": self.other_records,
        })
    }
}
