//! Reads a file of IfcPropertySetTemplate instances. No schema is at hand, so arguments go by position.

use std::collections::BTreeMap;
use std::path::Path;

use anyhow::{Context, bail, ensure};
use ifc_runtime::reflect::Schema;
use ifc_runtime::{Instance, Open, ReadOptions, Store, Value};

use super::Declarations;
use super::table::{Member, Set, Table, UNKNOWN};

/// Under it, every record loads as an unknown entity with all its arguments.
static NO_SCHEMA: Schema = Schema::new(&["NONE"], &[], &[], None);

// Positions in the records of templates, which IFC4 and IFC4X3 share.
const NAME: usize = 2;
const TEMPLATE_TYPE: usize = 4;
const APPLICABLE_ENTITY: usize = 5;
const PRIMARY_MEASURE_TYPE: usize = 5;
const SECONDARY_MEASURE_TYPE: usize = 6;
const HAS_PROPERTY_TEMPLATES: usize = 6;
const ENUMERATORS: usize = 7;
const ENUMERATION_VALUES: usize = 1;

/// The official complex members hold only simple ones. This ends a cycle.
const DEEPEST_COMPLEX_MEMBER: usize = 4;

struct Untyped(Store);

impl Open for Untyped {
    fn schemas() -> Vec<&'static Schema> {
        vec![&NO_SCHEMA]
    }

    fn from_store(store: Store) -> ifc_runtime::Result<Self> {
        Ok(Self(store))
    }
}

/// A template's record.
struct Record<'m> {
    instance: Instance<'m>,
    arguments: Vec<Value>,
}

impl<'m> Record<'m> {
    fn of(instance: Instance<'m>) -> Self {
        Self { instance, arguments: instance.surplus_arguments() }
    }

    fn is(&self, keyword: &str) -> bool {
        self.instance.entity_name().eq_ignore_ascii_case(keyword)
    }

    fn place(&self) -> String {
        format!("line {}: #{}", self.instance.line().unwrap_or_default(), self.instance.number())
    }

    /// A string or an item without its stray blanks. It is empty if it is unset.
    fn text(&self, position: usize) -> &str {
        self.arguments.get(position).and_then(Value::as_str).unwrap_or_default().trim()
    }

    fn name(&self) -> anyhow::Result<&str> {
        let name = self.text(NAME);
        let is_plain = name.chars().all(|it| it.is_ascii_alphanumeric() || "_- ".contains(it));
        ensure!(
            is_plain && name.starts_with(|it: char| it.is_ascii_alphabetic()),
            "{name:?} cannot name a key"
        );
        Ok(name)
    }

    fn members(&self, position: usize) -> &[Value] {
        match self.arguments.get(position) {
            None | Some(Value::Unset) => &[],
            Some(value) => value.as_list().unwrap_or(std::slice::from_ref(value)),
        }
    }

    fn records(&self, position: usize) -> anyhow::Result<Vec<Self>> {
        let store = self.instance.store();
        let follow = |value: &Value| {
            let id = value.as_id().with_context(|| format!("{value} is no instance of the file"))?;
            Ok(Self::of(store.instance(id)?))
        };
        self.members(position).iter().map(follow).collect()
    }
}

/// The facts of the templates in a file, with the names spelt as the release's schema has them.
pub fn read(path: &Path, declarations: &Declarations) -> anyhow::Result<Table> {
    let Untyped(store) = ReadOptions::new().assume_schema(&NO_SCHEMA).open(path)?;
    ensure!(store.is_complete(), "part of it could not be read");
    let mut sets = BTreeMap::new();
    let is_set = |it: &Instance<'_>| it.entity_name().eq_ignore_ascii_case("IfcPropertySetTemplate");
    for record in store.instances().filter(is_set).map(Record::of) {
        let name = record.name().with_context(|| record.place())?;
        let set = read_set(&record, declarations).with_context(|| record.place())?;
        let earlier = sets.insert(name.to_owned(), set);
        ensure!(earlier.is_none(), "{}: {name} is defined twice", record.place());
    }
    ensure!(!sets.is_empty(), "it has no IfcPropertySetTemplate");
    let mut table = Table { schema: declarations.schema.clone(), sets };
    if !table.sets.values().flat_map(|set| &set.classes).any(|class| class.contains('/')) {
        narrow_by_names(&mut table, declarations);
    }
    Ok(table)
}

/// The table's word for an item of IfcPropertySetTemplateTypeEnum.
pub fn driven_by(template_type: &str) -> anyhow::Result<&'static str> {
    Ok(match template_type.split_once('_').map_or(template_type, |(_, rest)| rest) {
        "TYPEDRIVENOVERRIDE" => "type or occurrence",
        "TYPEDRIVENONLY" => "type",
        "OCCURRENCEDRIVEN" => "occurrence",
        "PERFORMANCEDRIVEN" => "performance",
        "MATERIALDRIVEN" => "material",
        "PROFILEDRIVEN" => "profile",
        "NOTDEFINED" | "" => UNKNOWN,
        _ => bail!("{template_type} is no kind of set"),
    })
}

pub fn quantity_measure(template_type: &str) -> Option<&'static str> {
    Some(match template_type {
        "Q_LENGTH" => "IfcLengthMeasure",
        "Q_AREA" => "IfcAreaMeasure",
        "Q_VOLUME" => "IfcVolumeMeasure",
        "Q_COUNT" => "IfcCountMeasure",
        "Q_NUMBER" => "IfcNumericMeasure",
        "Q_WEIGHT" => "IfcMassMeasure",
        "Q_TIME" => "IfcTimeMeasure",
        _ => return None,
    })
}

fn read_set(record: &Record<'_>, declarations: &Declarations) -> anyhow::Result<Set> {
    let driven_by = driven_by(record.text(TEMPLATE_TYPE))?;
    let mut classes = Vec::new();
    for class in record.text(APPLICABLE_ENTITY).split(',').filter(|class| !class.trim().is_empty()) {
        classes.push(declarations.class(field(class)?)?);
    }
    classes.sort();
    classes.dedup();
    let mut members = BTreeMap::new();
    read_members(record, "", declarations, &mut members)?;
    let holds = if members.values().any(|it| it.kind == "quantity") { "quantities" } else { "properties" };
    Ok(Set { holds: holds.to_owned(), driven_by: driven_by.to_owned(), classes, members })
}

fn field(text: &str) -> anyhow::Result<&str> {
    let text = text.trim();
    ensure!(!text.contains(char::is_control), "{text:?} has a control character");
    Ok(text)
}

fn read_members(
    owner: &Record<'_>,
    prefix: &str,
    declarations: &Declarations,
    members: &mut BTreeMap<String, Member>,
) -> anyhow::Result<()> {
    ensure!(prefix.matches('.').count() <= DEEPEST_COMPLEX_MEMBER, "its complex members nest too deep");
    for record in owner.records(HAS_PROPERTY_TEMPLATES)? {
        let path = format!("{prefix}{}", record.name().with_context(|| record.place())?);
        let member = read_member(&record, declarations).with_context(|| record.place())?;
        if member.kind == "complex" {
            read_members(&record, &format!("{path}."), declarations, members)?;
        }
        ensure!(!members.contains_key(&path), "it has {path} twice");
        members.insert(path, member);
    }
    Ok(())
}

fn read_member(record: &Record<'_>, declarations: &Declarations) -> anyhow::Result<Member> {
    let type_at = |position| declarations.spelling(record.text(position)).unwrap_or(UNKNOWN);
    let stated = type_at(PRIMARY_MEASURE_TYPE);
    let (kind, measure) = match record.text(TEMPLATE_TYPE) {
        _ if record.is("IfcComplexPropertyTemplate") => ("complex", UNKNOWN),
        "P_SINGLEVALUE" => ("single", stated),
        // Where the name of the enumeration stands in place of a type, the values are labels all the same.
        "P_ENUMERATEDVALUE" => ("enumerated", if stated == UNKNOWN { "IfcLabel" } else { stated }),
        "P_BOUNDEDVALUE" => ("bounded", stated),
        "P_LISTVALUE" => ("list", stated),
        "P_TABLEVALUE" => ("table", stated),
        "P_REFERENCEVALUE" => ("reference", stated),
        other => {
            ("quantity", quantity_measure(other).with_context(|| format!("{other:?} is no kind of member"))?)
        }
    };
    let mut values = Vec::new();
    for enumeration in record.records(ENUMERATORS)? {
        for value in enumeration.members(ENUMERATION_VALUES) {
            values.push(field(&value.to_string())?.to_owned());
        }
    }
    let second_measure = if kind == "table" { type_at(SECONDARY_MEASURE_TYPE) } else { UNKNOWN };
    Ok(Member {
        kind: kind.to_owned(),
        measure: measure.to_owned(),
        second_measure: second_measure.to_owned(),
        values,
    })
}

/// IFC2X3's templates state no predefined type, but the names of its sets do: `Pset_ValveTypeFlushing` is for
/// an `IfcValveType` that is `FLUSHING`.
fn narrow_by_names(table: &mut Table, declarations: &Declarations) {
    for (name, set) in &mut table.sets {
        let stem = name.split_once('_').map_or(name.as_str(), |(_, stem)| stem);
        for class in &mut set.classes {
            let Some(rest) = class.strip_prefix("Ifc").and_then(|entity| stem.strip_prefix(entity)) else {
                continue;
            };
            let mut items = declarations.predefined_types(class).iter();
            if let Some(item) = items.find(|item| item.replace('_', "").eq_ignore_ascii_case(rest)) {
                *class = format!("{class}/{item}");
            }
        }
    }
}
