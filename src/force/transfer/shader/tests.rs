use super::UserShader;

/// The error, if any, for an affinity whose second line is `line`.
fn verdict(line: &str) -> Option<String> {
    let source = format!(
        "fn affinity(a: f32, b: f32) -> f32 {{ var sum = a;\n{line}\nreturn sum; }}\n\
         const TURNS: i32 = 5; fn clear(count: ptr<function, i32>) {{ *count = 0; }}"
    );
    UserShader::parse(&source).err().map(|error| error.to_string())
}

#[test]
fn counted_loops_are_accepted() {
    assert!(UserShader::parse(UserShader::EXAMPLE).is_ok());
    for line in [
        "for (var i = 0; i < 8; i++) { sum += b; }",
        "for (var i = 1u; i <= 64u; i += 2u) { if sum > 1.0 { continue; } sum *= 2.0; }",
        "for (var i = TURNS; i >= 0; i--) { for (var j = 0; j < TURNS; j++) { sum += f32(i * j); } }",
        "for (var i = 4u; i > 0u; i--) { sum += b; }",
    ] {
        assert_eq!(verdict(line), None, "{line}");
    }
}

#[test]
fn loops_that_might_not_end_are_refused_at_their_line() {
    for line in [
        "loop { sum += 1.0; }",
        "while sum < 2.0 { sum *= b; }",
        "for (;;) {}",
        "for (var i = 0; i < 8; i += 0) {}",
        "for (var i = 0; i < 8; i--) {}",
        "for (var i = 0; i < 8; i++) { i = 0; }",
        "for (var i = 0; i < 8; i++) { let alias_of = &i; *alias_of = 0; }",
        "for (var i = 0; i < 8; i++) { clear(&i); }",
        "for (var i = 0; i < i32(a * 1e9); i++) {}",
        "for (var i = i32(a * -1e9); i < 8; i++) {}",
        "for (var i = 0.0; i < 8.0; i += 1e-30) {}",
        "for (var i = 8u; i >= 0u; i--) {}",
        "var i = 0; let stale = i; for (; stale < 8; i++) {}",
        "var i = 0; let stale = i; for (; i < 8; i = stale + 1) {}",
        "var j = 0; for (var i = 0; i < 8; j++) {}",
    ] {
        let error = verdict(line).unwrap_or_default();
        assert!(error.starts_with("line 2,") && error.contains("might never end"), "{line}: {error}");
    }
}

#[test]
fn too_much_work_is_refused() {
    let nested = verdict("for (var i = 0; i < 999; i++) { for (var j = 0; j < 999; j++) { sum += b; } }");
    assert!(nested.is_some_and(|error| error.contains("operations")));
    let doubling: String =
        (1..40).map(|n| format!("fn g{n}() -> f32 {{ return g{0}() + g{0}(); }}\n", n - 1)).collect();
    let source = doubling + "fn g0() -> f32 { return 1.0; } fn affinity(a: f32, b: f32) -> f32 { return g39(); }";
    assert!(UserShader::parse(&source).unwrap_err().to_string().contains("operations"));
    assert!(verdict("var big: array<f32, 9999999>;").is_some_and(|error| error.contains("at most")));
}

#[test]
fn a_long_chain_of_operators_does_not_exhaust_the_stack() {
    assert_eq!(verdict(&format!("sum = a{};", "+b".repeat(8000))), None);
}

#[test]
fn mistakes_name_their_line_and_cause() {
    assert!(verdict("sum = c;").is_some_and(|error| error.starts_with("line 2, column 7") && error.contains("`c`")));
    let error = |source| UserShader::parse(source).unwrap_err().to_string();
    assert!(
        error("\nfn repulsion(a: f32) -> f32 { return a; }").starts_with("line 2, column 1: expected `fn repulsion(")
    );
    assert!(error("fn other() {}").contains("define `affinity`"));
    assert!(error("var<private> count: i32;").contains("global variables"));
}
