//! A pair of schemas for each rule of the diff, and for each side of what decides its verdict.

use ifc_codegen::diff::Rule;

use crate::changes;

/// The changes, and declarations in which `«old¦new»` marks what differs.
#[rustfmt::skip]
pub const PAIRS: &[(&str, &str)] = &[
    ("entity-added b", "ENTITY a; END_ENTITY; «¦ENTITY b SUBTYPE OF (a); END_ENTITY;»"),
    ("entity-added c api", "ENTITY a; END_ENTITY; ENTITY b SUBTYPE OF (a); END_ENTITY; «¦ENTITY c SUBTYPE OF (a); END_ENTITY;»"),
    ("entity-added c api", "ENTITY a; END_ENTITY; ENTITY b SUBTYPE OF (a); END_ENTITY; «¦ENTITY c SUBTYPE OF (b); END_ENTITY;»"),
    ("entity-removed a api data", "«ENTITY a; END_ENTITY;¦»"),
    ("entity-removed a api", "«ENTITY a ABSTRACT; END_ENTITY;¦»"),
    ("entity-made-abstract a api data", "ENTITY a «¦ABSTRACT»; END_ENTITY;"),
    ("entity-made-concrete a", "ENTITY a «ABSTRACT¦»; END_ENTITY;"),
    ("supertype-changed b api", "ENTITY a; END_ENTITY; ENTITY b «¦SUBTYPE OF (a)»; END_ENTITY;"),
    ("supertype-changed b api data", "ENTITY a; END_ENTITY; ENTITY b «SUBTYPE OF (a)¦»; END_ENTITY;"),
    ("supertype-changed c api data; attribute-shifted c.x api data; attribute-shifted c.y api data", "ENTITY a; x : REAL; END_ENTITY; ENTITY b; y : REAL; END_ENTITY; ENTITY c SUBTYPE OF («a, b¦b, a»); END_ENTITY;"),
    ("oneof-changed a data", "ENTITY a «¦SUPERTYPE OF (ONEOF (b, c))»; END_ENTITY; ENTITY b SUBTYPE OF (a); END_ENTITY; ENTITY c SUBTYPE OF (a); END_ENTITY;"),
    ("oneof-changed a", "ENTITY a «SUPERTYPE OF (ONEOF (b, c))¦»; END_ENTITY; ENTITY b SUBTYPE OF (a); END_ENTITY; ENTITY c SUBTYPE OF (a); END_ENTITY;"),
    ("entity-added d api; oneof-changed a", "ENTITY a SUPERTYPE OF (ONEOF (b, c«¦, d»)); END_ENTITY; ENTITY b SUBTYPE OF (a); END_ENTITY; ENTITY c SUBTYPE OF (a); END_ENTITY; «¦ENTITY d SUBTYPE OF (a); END_ENTITY;»"),
    ("subtype-constraint-changed a data", "ENTITY a SUPERTYPE OF (b «ANDOR¦AND» c); END_ENTITY; ENTITY b SUBTYPE OF (a); END_ENTITY; ENTITY c SUBTYPE OF (a); END_ENTITY;"),
    ("subtype-constraint-changed a", "ENTITY a; END_ENTITY; ENTITY b SUBTYPE OF (a); END_ENTITY; ENTITY c SUBTYPE OF (a); END_ENTITY; SUBTYPE_CONSTRAINT k FOR a; TOTAL_OVER (b«¦, c»); END_SUBTYPE_CONSTRAINT;"),
    ("attribute-added a.x api data", "ENTITY a; «¦x : REAL;» END_ENTITY;"),
    ("attribute-added a.x data", "ENTITY a; «¦x : OPTIONAL REAL;» END_ENTITY;"),
    ("attribute-removed a.x api data", "ENTITY a; «x : OPTIONAL REAL;¦» END_ENTITY;"),
    ("attribute-renamed a.y api", "ENTITY a; «x¦y» : REAL; END_ENTITY;"),
    ("attribute-renamed a.FlowRate", "ENTITY a; «flow_rate¦FlowRate» : REAL; END_ENTITY;"),
    ("attribute-renamed b.y api", "ENTITY a; x : REAL; END_ENTITY; ENTITY b SUBTYPE OF (a); «¦SELF\\a.x RENAMED y : REAL;» END_ENTITY;"),
    ("attribute-renamed b.e", "ENTITY a; DERIVE d : REAL := 1.0; END_ENTITY; ENTITY b SUBTYPE OF (a); «¦DERIVE SELF\\a.d RENAMED e : REAL := 1.0;» END_ENTITY;"),
    ("attribute-renamed b.e api", "ENTITY a; DERIVE d : REAL := 1.0; END_ENTITY; ENTITY b SUBTYPE OF (a); DERIVE SELF\\a.d «¦RENAMED e» : REAL := 2.0; END_ENTITY;"),
    ("attribute-removed a.x api data; attribute-added a.y api data", "ENTITY a; «x : REAL¦y : STRING»; END_ENTITY;"),
    ("attribute-moved a.x api data +1", "ENTITY a; «¦x : REAL;» END_ENTITY; ENTITY b SUBTYPE OF (a); «x : REAL;¦» END_ENTITY;"),
    ("attribute-moved a.x api data +2", "ENTITY a; «¦x : OPTIONAL REAL;» END_ENTITY; ENTITY b SUBTYPE OF (a); «x : OPTIONAL REAL;¦» END_ENTITY; ENTITY c SUBTYPE OF (a); END_ENTITY;"),
    ("attribute-moved b.x api data", "ENTITY a; «x : REAL;¦» END_ENTITY; ENTITY b SUBTYPE OF (a); «¦x : REAL;» END_ENTITY;"),
    ("attribute-shifted a.x api data; attribute-shifted a.y api data", "ENTITY a; «x, y¦y, x» : REAL; END_ENTITY;"),
    ("attribute-shifted a.x api data; attribute-shifted a.y api data", "ENTITY a; «x : REAL;¦» y : STRING; «¦x : REAL;» END_ENTITY;"),
    ("attribute-shifted a.x data; attribute-shifted a.y data", "ENTITY a; «x, y¦y, x» : OPTIONAL REAL; END_ENTITY;"),
    ("attribute-retyped a.x api data", "ENTITY a; x : «INTEGER¦REAL»; END_ENTITY;"),
    ("attribute-retyped a.x", "TYPE t = REAL; END_TYPE; ENTITY a; x : «REAL¦t»; END_ENTITY;"),
    ("attribute-retyped a.x data", "TYPE t = REAL; WHERE SELF > 0; END_TYPE; ENTITY a; x : «REAL¦t»; END_ENTITY;"),
    ("attribute-retyped a.x data", "ENTITY a; x : «LIST¦SET» OF REAL; END_ENTITY;"),
    ("attribute-retyped a.x api", "ENTITY a; x : «LIST [2:2]¦ARRAY [1:2]» OF REAL; END_ENTITY;"),
    ("attribute-retyped a.x", "ENTITY a; x : «SET¦LIST» OF REAL; END_ENTITY;"),
    ("attribute-retyped a.x api +1", "ENTITY a; x : «b¦a»; END_ENTITY; ENTITY b SUBTYPE OF (a); END_ENTITY;"),
    ("attribute-retyped a.x api data +1", "ENTITY a; x : «a¦b»; END_ENTITY; ENTITY b SUBTYPE OF (a); END_ENTITY;"),
    ("attribute-retyped a.x api", "TYPE t = SELECT (a); END_TYPE; ENTITY a; x : «a¦t»; END_ENTITY;"),
    ("attribute-retyped a.x api data", "TYPE r = REAL; END_TYPE; TYPE t = SELECT (r); END_TYPE; ENTITY a; x : «r¦t»; END_ENTITY;"),
    ("attribute-retyped b.x api data", "ENTITY a; x : NUMBER; END_ENTITY; ENTITY b SUBTYPE OF (a); «¦SELF\\a.x : INTEGER;» END_ENTITY;"),
    ("attribute-bounds-changed b.x api data", "ENTITY a; x : LIST OF REAL; END_ENTITY; ENTITY b SUBTYPE OF (a); «¦SELF\\a.x : LIST [1:2] OF REAL;» END_ENTITY;"),
    ("attribute-bounds-changed b.x api", "ENTITY a; x : LIST OF REAL; END_ENTITY; ENTITY b SUBTYPE OF (a); «SELF\\a.x : LIST [1:2] OF REAL;¦» END_ENTITY;"),
    ("attribute-bounds-changed b.x", "ENTITY a; x : LIST OF REAL; END_ENTITY; ENTITY b SUBTYPE OF (a); SELF\\a.x : LIST [1:«2¦3»] OF REAL; END_ENTITY;"),
    ("attribute-bounds-changed a.x data", "ENTITY a; x : LIST OF LIST [1:«?¦3»] OF REAL; END_ENTITY;"),
    ("attribute-bounds-changed a.x", "ENTITY a; x : STRING(«2¦3»); END_ENTITY;"),
    ("attribute-made-optional a.x api", "ENTITY a; x : «¦OPTIONAL» REAL; END_ENTITY;"),
    ("attribute-made-mandatory a.x api data", "ENTITY a; x : «OPTIONAL¦» REAL; END_ENTITY;"),
    ("attribute-made-derived b.x api data", "ENTITY a; x : REAL; END_ENTITY; ENTITY b SUBTYPE OF (a); «¦DERIVE SELF\\a.x : REAL := 1.0;» END_ENTITY;"),
    ("attribute-made-explicit b.x api data", "ENTITY a; x : REAL; END_ENTITY; ENTITY b SUBTYPE OF (a); «DERIVE SELF\\a.x : REAL := 1.0;¦» END_ENTITY;"),
    ("inverse-added a.i", "ENTITY a; x : a; «¦INVERSE i : SET OF a FOR x;» END_ENTITY;"),
    ("inverse-added a.i data", "ENTITY a; x : a; «¦INVERSE i : SET [0:1] OF a FOR x;» END_ENTITY;"),
    ("inverse-removed a.i api", "ENTITY a; x : a; «INVERSE i : a FOR x;¦» END_ENTITY;"),
    ("inverse-moved b.i api", "ENTITY a; x : a; «INVERSE i : SET OF a FOR x;¦» END_ENTITY; ENTITY b SUBTYPE OF (a); «¦INVERSE i : SET OF a FOR x;» END_ENTITY;"),
    ("inverse-moved a.i api +1", "ENTITY a; x : a; «¦INVERSE i : SET OF a FOR x;» END_ENTITY; ENTITY b SUBTYPE OF (a); «INVERSE i : SET OF a FOR x;¦» END_ENTITY;"),
    ("inverse-retyped a.i", "ENTITY a; x, y : a; INVERSE i : SET OF a FOR «x¦y»; END_ENTITY;"),
    ("inverse-retyped a.i api data +1", "ENTITY a; x : a; INVERSE i : «a¦b» FOR x; END_ENTITY; ENTITY b SUBTYPE OF (a); END_ENTITY;"),
    ("inverse-bounds-changed a.i api", "ENTITY a; x : a; INVERSE i : SET [0:«1¦?»] OF a FOR x; END_ENTITY;"),
    ("inverse-bounds-changed a.i data", "ENTITY a; x : a; INVERSE i : SET [«0¦1»:?] OF a FOR x; END_ENTITY;"),
    ("derived-added a.d", "ENTITY a; «¦DERIVE d : REAL := 1.0;» END_ENTITY;"),
    ("derived-removed a.d api", "ENTITY a; «DERIVE d : REAL := 1.0;¦» END_ENTITY;"),
    ("derived-moved a.d api +1", "ENTITY a; «¦DERIVE d : REAL := 1.0;» END_ENTITY; ENTITY b SUBTYPE OF (a); «DERIVE d : REAL := 1.0;¦» END_ENTITY;"),
    ("derived-moved b.d api", "ENTITY a; DERIVE d : REAL := 1.0; END_ENTITY; ENTITY b SUBTYPE OF (a); «DERIVE SELF\\a.d : REAL := 1.0;¦» END_ENTITY;"),
    ("derived-moved a.d +1", "ENTITY a; «¦DERIVE d : REAL := 1.0;» END_ENTITY; ENTITY b SUBTYPE OF (a); DERIVE «d¦SELF\\a.d» : REAL := 1.0; END_ENTITY;"),
    ("derived-value-changed b.d api", "ENTITY a; DERIVE d : REAL := 1.0; END_ENTITY; ENTITY b SUBTYPE OF (a); «DERIVE SELF\\a.d : REAL := 2.0;¦» END_ENTITY;"),
    ("derived-value-changed b.d", "ENTITY a; DERIVE d : REAL := 1.0; END_ENTITY; ENTITY b SUBTYPE OF (a); «¦DERIVE SELF\\a.d : REAL := 2.0;» END_ENTITY;"),
    ("derived-retyped a.d", "TYPE t = REAL; END_TYPE; ENTITY a; DERIVE d : «REAL¦t» := 1.0; END_ENTITY;"),
    ("derived-retyped a.d api", "ENTITY a; DERIVE d : «REAL¦INTEGER» := 1; END_ENTITY;"),
    ("derived-bounds-changed a.d", "ENTITY a; DERIVE d : SET [«0¦1»:?] OF REAL := [1.0]; END_ENTITY;"),
    ("derived-value-changed a.d", "ENTITY a; DERIVE d : REAL := «1.0¦2.0»; END_ENTITY;"),
    ("type-added t", "«¦TYPE t = REAL; END_TYPE;»"),
    ("type-removed t api", "«TYPE t = REAL; END_TYPE;¦»"),
    ("type-changed t api data", "TYPE t = «STRING¦ENUMERATION OF (a)»; END_TYPE; ENTITY e; x : t; END_ENTITY;"),
    ("type-changed t api", "TYPE t = «BOOLEAN¦LOGICAL»; END_TYPE;"),
    ("type-changed t", "TYPE t = «SET¦LIST» OF REAL; END_TYPE; ENTITY e; x : t; END_ENTITY;"),
    ("type-changed t api", "TYPE t = «LIST [2:2]¦ARRAY [1:2]» OF REAL; END_TYPE; ENTITY e; x : t; END_ENTITY;"),
    ("type-bounds-changed t data", "TYPE t = STRING(8) «¦FIXED»; END_TYPE;"),
    ("enumeration-item-added t.b api", "TYPE t = ENUMERATION OF (a, «¦b,» c); END_TYPE;"),
    ("enumeration-item-removed t.b api data", "TYPE t = ENUMERATION OF (a«, b¦»); END_TYPE;"),
    ("enumeration-reordered t", "TYPE t = ENUMERATION OF («a, b¦b, a»); END_TYPE;"),
    ("select-member-added t.b api", "TYPE t = SELECT (a«¦, b»); END_TYPE; ENTITY a; END_ENTITY; ENTITY b; END_ENTITY;"),
    ("select-member-added t.a", "TYPE t = SELECT (u«¦, a»); END_TYPE; TYPE u = SELECT (a); END_TYPE; ENTITY a; END_ENTITY;"),
    ("select-member-removed t.b api data", "TYPE t = SELECT (a«, b¦»); END_TYPE; ENTITY a; END_ENTITY; ENTITY b; END_ENTITY;"),
    ("select-member-removed t.b api", "TYPE t = SELECT (a«, b¦»); END_TYPE; ENTITY a; END_ENTITY; ENTITY b SUBTYPE OF (a); END_ENTITY;"),
    ("select-member-removed t.u api; select-member-added t.a", "TYPE u = SELECT (a); END_TYPE; TYPE t = SELECT («u¦a», b); END_TYPE; ENTITY a; END_ENTITY; ENTITY b; x : t; END_ENTITY;"),
    ("select-member-removed t.a; select-member-added t.u", "TYPE u = SELECT (a); END_TYPE; TYPE t = SELECT («a¦u», b); END_TYPE; ENTITY a; END_ENTITY; ENTITY b; x : t; END_ENTITY;"),
    ("where-rule-added t.w data", "TYPE t = REAL; «¦WHERE w : SELF > 0;» END_TYPE;"),
    ("where-rule-removed a.w", "ENTITY a; «WHERE w : TRUE;¦» END_ENTITY;"),
    ("where-rule-changed a.w data", "ENTITY a; x : STRING; WHERE w : x = «'on'¦'ON'»; END_ENTITY;"),
    ("where-rule-renamed a.v", "ENTITY a; WHERE «w¦v» : TRUE; END_ENTITY;"),
    ("unique-rule-added a.u data", "ENTITY a; x : REAL; «¦UNIQUE u : x;» END_ENTITY;"),
    ("unique-rule-removed a.u", "ENTITY a; x : REAL; «UNIQUE u : x;¦» END_ENTITY;"),
    ("unique-rule-changed a.u data", "ENTITY a; x, y : REAL; UNIQUE u : «x, y¦x»; END_ENTITY;"),
    ("unique-rule-renamed a.v", "ENTITY a; x : REAL; UNIQUE «u¦v» : x; END_ENTITY;"),
    ("global-rule-added r data", "ENTITY a; END_ENTITY; «¦RULE r FOR (a); WHERE TRUE; END_RULE;»"),
    ("global-rule-removed r", "ENTITY a; END_ENTITY; «RULE r FOR (a); WHERE TRUE; END_RULE;¦»"),
    ("global-rule-changed r data", "ENTITY a; END_ENTITY; RULE r FOR (a); LOCAL n : INTEGER := «1¦2»; END_LOCAL; WHERE SIZEOF(a) < n; END_RULE;"),
    ("where-rule-changed r.1 data", "ENTITY a; END_ENTITY; RULE r FOR (a); WHERE SIZEOF(a) < «1¦2»; END_RULE;"),
    ("function-added f", "«¦FUNCTION f : REAL; RETURN (1.0); END_FUNCTION;»"),
    ("function-removed p", "«PROCEDURE p; END_PROCEDURE;¦»"),
    ("function-changed f", "FUNCTION f : REAL; RETURN («1.0¦2.0»); END_FUNCTION;"),
    ("constant-added c", "«¦CONSTANT c : REAL := 1.0; END_CONSTANT;»"),
    ("constant-removed c", "«CONSTANT c : REAL := 1.0; END_CONSTANT;¦»"),
    ("type-bounds-changed t data; constant-changed c", "CONSTANT c : INTEGER := «3¦2»; END_CONSTANT; TYPE t = STRING(c); END_TYPE;"),
    ("", "«ENTITY a; x : b; END_ENTITY; ENTITY b; END_ENTITY;¦entity B; end_entity; (* note *) entity A;\n X:B; end_entity;»"),
    ("", "ENTITY a; x : REAL; WHERE «x > 0; x < 9;¦X<9; -- note\n X>0;» END_ENTITY;"),
    ("", "ENTITY a; WHERE «'S.A'¦'s.' + 'a'» IN TYPEOF(SELF); END_ENTITY;"),
];

#[test]
fn each_pair_gives_its_changes() {
    let results = PAIRS.iter().map(|&(expected, marked)| (expected, changes(marked), marked));
    let wrong = Vec::from_iter(results.filter(|(expected, found, _)| expected != found));
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn each_rule_has_a_pair() {
    // Releases and property sets are no part of a schema. The tests of reports and of `xtask` have them.
    let is_of_schema =
        |rule: &&Rule| !rule.name().starts_with("release-") && !rule.name().starts_with("pset-");
    for rule in Rule::ALL.iter().filter(is_of_schema) {
        assert!(
            PAIRS.iter().any(|(expected, _)| expected.split(' ').any(|word| word == rule.name())),
            "{rule:?}"
        );
    }
}
