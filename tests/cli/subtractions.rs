//! `--like` on descriptions that take a part out of a character, or keep one side of it.

use crate::sandbox::Sandbox;

fn heads(description: &str, top: usize) -> String {
    Sandbox::new().run(&["--like", "--heads", &format!("--top={top}"), description]).text().replace('\n', "")
}

/// Each case is a whole, what is removed from it, and what is left.
#[track_caller]
fn assert_leaves(cases: &[&str]) {
    for case in cases {
        let [whole, removed, rest] = case.chars().collect::<Vec<_>>()[..] else { panic!("{case}") };
        for description in [format!("㇯{whole}{removed}"), format!("[{whole}-{removed}]")] {
            assert_eq!(heads(&description, 1), rest.to_string(), "{description}");
        }
    }
}

#[test]
fn strokes_come_out_of_any_depth() {
    assert_leaves(&["有二冇", "毫一亳", "库丶厍", "也丨乜", "拆丶折"]);
}

#[test]
fn strokes_come_out_of_a_part_that_has_no_split() {
    assert_leaves(&["鳥一烏", "鳴一嗚"]);
}

#[test]
fn the_dictionarys_own_subtractions_are_found() {
    assert_leaves(&["鸟丶乌", "少丶𣥂", "瓜丶𤓰", "身二𨈐"]);
}

#[test]
fn any_of_several_such_strokes_may_be_meant() {
    let found = heads("[王-一]", 4);
    assert!(found.starts_with('土') && found.contains('干'), "{found}");
}

#[test]
fn a_cut_may_follow_another_split_of_an_inner_part() {
    // Only the second split of 罙 has 㓁.
    let sandbox = Sandbox::new();
    sandbox.write("mine.eids", "【甲】⿰扌⿱㓁口\n");
    let text = sandbox.run(&["--like", "[探-木+口]", "mine.eids"]).text();
    assert!(text.ends_with("\tsame\n"), "{text}");
}

#[test]
fn a_cut_through_a_crossing_is_never_the_same() {
    for description in ["㇯由一", "[甲-一]"] {
        let text = Sandbox::new().run(&["--like", description]).text();
        assert!(text.contains('中') && !text.contains("\tsame"), "{description}: {text}");
    }
}

#[test]
fn a_side_of_an_enclosure_is_where_people_see_it() {
    for (description, side) in [
        ("廖的右边", "翏"),
        ("通的右边", "甬"),
        ("通的上边", "甬"),
        ("通的下边", "辶"),
        ("「気のかまえ」", "气"),
    ] {
        assert_eq!(heads(description, 1), side, "{description}");
    }
}

#[test]
fn a_side_may_be_that_of_an_inner_part() {
    for (description, character) in [
        ("家的下边", "豕"),
        ("落的右边", "各"),
        ("想的左边", "木"),
        ("「魚＋湖のつくり」", "鰗"),
        ("「（日＋湖のつくり）／皿」", "盟"),
    ] {
        assert_eq!(heads(description, 1), character, "{description}");
    }
}
