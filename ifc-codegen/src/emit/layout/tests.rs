fn formatted(code: &str) -> String {
    let mut text = String::new();
    super::append(&prettyplease::unparse(&syn::parse_file(code).unwrap()), &mut text);
    text
}

/// Asserts that code is laid out as it is written. `LONG` stands for a name of 50 letters.
#[track_caller]
fn assert_kept(lines: &[&str]) {
    let code = lines.join("\n").replace("LONG", &"x".repeat(50)) + "\n";
    assert_eq!(formatted(&code), code);
}

#[test]
fn an_accessor_is_one_line_and_a_block_is_not() {
    assert_kept(&["impl A {", "    pub fn LONG(self, it: u8) -> Self { Self(self.0.set(A_NAME, it)) }", "}"]);
    assert_kept(&["fn f() {", "    if a {", "        b", "    }", "    c();", "}"]);
}

#[test]
fn a_long_last_argument_opens_beside_its_call() {
    assert_kept(&["static A: B = first(&[", "    LONG,", "    LONG,", "    LONG,", "]);"]);
    assert_kept(&["static A: B = new(1, Facts {", "    a: LONG,", "    b: &[LONG],", "    ..NONE", "});"]);
}

#[test]
fn arguments_share_a_line_if_they_fit_on_one() {
    assert_kept(&["static A: B = a_function(", "    LONG, LONG,", ");"]);
    assert_kept(&["static A: B = f(", "    LONG,", "    LONG,", "    LONG,", ");"]);
}

#[test]
fn steps_stand_below_the_bracket_that_closes_their_receiver() {
    assert_kept(&["static A: B = a_function(", "    LONG, LONG,", ")", ".with_a(1)", ".with_b(2);"]);
    assert_kept(&["static A: B = f(LONG)", "    .with_a(LONG)", "    .with_b(2);"]);
}

#[test]
fn a_macro_is_broken_only_between_arguments() {
    assert_kept(&[
        "m!(",
        "    A,",
        "    B(LONG, \"a, \\\" (b\"),",
        "    C(LONG, \"c\"),",
        "    d = LONG",
        ");",
    ]);
    assert_kept(&["m!(A, [", "    LONG,", "    LONG,", "    LONG", "]);"]);
}

#[test]
fn generic_arguments_are_joined() {
    assert_kept(&[
        "fn f(value: impl IntoIterator<Item = impl Fits<LONG<'static>>>) -> u8 {",
        "    a();",
        "}",
    ]);
}

#[test]
fn a_tuple_of_one_keeps_its_comma() {
    assert_kept(&["static A: B = (LONG_LONG,);"]);
}

#[test]
fn a_gate_shares_the_line_of_code_but_not_of_a_comment() {
    assert_kept(&[
        "#[cfg(a)] impl A {",
        "    #[cfg(b)]",
        "    /// Text.",
        "    #[inline] fn f() { g() }",
        "}",
    ]);
}

#[test]
fn brackets_in_comments_and_strings_are_text() {
    assert_kept(&[
        "/// an open (",
        "/// ) and a comma,",
        "static A: B = f(\"a, (LONG_and_more_and_more\", \"b ,) {\");",
    ]);
}
