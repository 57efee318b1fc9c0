//! How queries are grouped, and what is said of those that can't be read.

use super::{parse, try_parse};
use crate::matching::pattern::Context;
use crate::matching::query::error::QueryError;
use crate::matching::query::library::Library;
use crate::matching::query::parsed::ParsedQuery;

#[test]
fn operators_group_by_precedence_commas_and_indentation() {
    let cases = [
        ("日 left of 月 above 木", r#"("日" left of ("月" above "木"))"#),
        ("日 left of 月, above 木", r#"(("日" left of "月") above "木")"#),
        ("日 in (月 in 木, above 口)", r#"("日" in (("月" in "木") above "口"))"#),
        ("日 left of 月\n  above 木", r#"(("日" left of "月") above "木")"#),
        ("日 left of 月\n            above 木", r#"("日" left of ("月" above "木"))"#),
        ("日 left of 月\n\t\tabove 木", r#"("日" left of ("月" above "木"))"#),
        ("日 in (\n月 in 木\n)\n above 口", r#"(("日" in ("月" in "木")) above "口")"#),
        ("contains 日 # why\r\n not contains 心", r#"((Character contains "日") not (Part contains "心"))"#),
        ("({either contains 日 or in 月})", r#"((Character contains "日") or (Part in "月"))"#),
        ("either 日 in 月\nor 木", r#"(("日" in "月") or "木")"#),
        ("CONTAINING EXACTLY 2 'a b', strokes 3-5", r#"((Character contains exactly 2 "a b") strokes 3-5)"#),
        ("Second 日 Starting With last Part but not 木", r#"(2nd ("日" starts (last (Part not "木"))))"#),
        (
            "contains ３ 「木」 or U+65E5, strokes 9 - 12。",
            r#"((Character contains 3 ("木" or "日")) strokes 9-12)"#,
        ),
        ("row(from 日 to 月+)", r#"row("日" then (Anything then "月"+))"#),
        ("row（日 then (in 木)?），strokes 9", r#"(row("日" then (Part in "木")?) strokes 9)"#),
        ("A is\n  contains 日\n  contains 月\nA", r#"A is ((Character contains "日") contains "月"); A"#),
        ("prefix My { @a is 日; B is @a }\nB", r#"prefix .My { @a is "日" }; prefix .My { B is @a }; B"#),
    ];
    for (text, expected) in cases {
        assert_eq!(parse(text).explain(), expected, "{text}");
        assert_eq!(parse(expected).explain(), expected);
    }
}

#[test]
fn errors_give_the_place_and_the_likely_fix() {
    // Each error must point just after the ‸.
    let cases = [
        ("contains‸", "expected a part after `contains`"),
        ("日 ‸before 月", "`just before` or `anywhere before`"),
        ("‸(日 or 月", "( is never closed"),
        ("(日 or 月‸}", "expected ) to close ("),
        ("日‸)", "closes nothing"),
        ("‸Moonn", "did you mean `Moon`"),
        ("日 ‸contians 月", "did you mean `contains`"),
        ("‸contians 月", "did you mean `contains`"),
        ("日 ‸left 月", "did you mean `left of`"),
        ("日 ‸月", "-p takes a plain list"),
        ("contains 日, ‸月", "expected an operator after the comma"),
        ("‸contains 日\ncontains 月", "use a comma or indent"),
        ("‸⿱?心", "backquotes"),
        ("`‸⿰日`", "⿰ lacks 1 operand"),
        ("‸/[/", "bad regex"),
        ("‸'日", "never closed"),
        ("日 ‸then 月", "inside row( )"),
        ("S is 日 then 月; S ‸in Part", "expected parts here"),
        ("S is 日 then 月; ‸S", "inside row( )"),
        ("‸either 日", "`or`"),
        ("row(‸from 日)", "`to`"),
        ("‸row 日", "expected ( after `row`"),
        ("‸strokes 9-3", "rising range"),
        ("‸Font", "-f FILE"),
        ("$a in $b in $c in ‸$d", "at most 3 variables"),
        ("A is 木 ‸not A; A", "right side of `not`"),
        ("A is ‸first B; B is 木 or A; A", "ordinal"),
        ("‸Part is 木", "keyword"),
        ("prefix A { X is 日 }; prefix B { X is 月 }; ‸X", ".A.X, .B.X"),
        ("prefix A { @x is 日 }; ‸@x", "did you mean `.A.@x`"),
        ("contains Second‸", "Radical.Second"),
        ("‸ # nothing", "empty"),
    ];
    for (marked, expected) in cases {
        let outcome = try_parse(&marked.replace('‸', ""));
        let Err(QueryError::InQuery(error)) = outcome else { panic!("{marked} was read") };
        assert!(error.message.contains(expected), "{marked}: {}", error.message);
        assert_eq!(Some(error.offset), marked.find('‸'), "{marked}");
    }
}

#[test]
fn likely_slips_get_a_warning_and_sound_queries_none() {
    let cases = [
        ("Character contains 日 contains 月", Some("comma")),
        ("contains 日 and 月", Some("comma")),
        ("contains 日 but not 心", Some(", not contains 心")),
        ("contains 日, not 心", Some(", not contains 心")),
        ("contains 木 strokes 8", Some("comma")),
        ("contains 日月", Some("-p 日月")),
        ("Water is Water or 冫; Water", Some("Radical.Water")),
        ("contains 日, not contains 心", None),
        ("contains (日 contains 月)", None),
        ("木 left of Part above 心", None),
    ];
    for (text, expected) in cases {
        let parsed = parse(text);
        assert_eq!(parsed.warnings().len(), usize::from(expected.is_some()), "{text}");
        for warning in parsed.warnings() {
            assert!(warning.message.contains(expected.unwrap_or_default()), "{text}");
        }
    }
}

#[test]
fn a_parts_list_is_the_query_that_says_the_same() {
    let cases = [
        ("木日木", r#"((Character contains 2 "木") contains "日")"#),
        ("sun, Second", "((Character contains sun) contains Radical.Second)"),
        ("sun 日 SUN 'CDP-1'", r#"(((Character contains 3 sun) contains "日") contains "CDP-1")"#),
        ("tree 木 0", r#"(((Character contains 2 tree) contains "木") strokes 8)"#),
        ("木４", r#"((Character contains "木") strokes 8)"#),
        (
            "hand 3",
            "(((Character contains (hand strokes 4)) strokes 7) or ((Character contains (hand strokes 3)) strokes 6))",
        ),
    ];
    for (text, expected) in cases {
        let parsed = ParsedQuery::from_parts(text, &Context::default(), &Library::default()).unwrap();
        assert_eq!(parsed.explain(), expected);
    }
}
