//! Side forms and other variant forms in the built-in dictionary.

use crate::sandbox::Sandbox;

fn heads(arguments: &[&str]) -> String {
    Sandbox::new().run(&[&["-d", "--heads"], arguments].concat()).text()
}

#[test]
fn every_form_with_a_side_form_finds_its_own_character() {
    let (mut patterns, mut wanted) = (String::new(), Vec::new());
    for (character, forms) in
        include_str!("../../dicts/ids.txt").lines().filter_map(|line| line.split_once('\t'))
    {
        for form in forms.split('\t').filter_map(|form| form.split('(').next()) {
            if form.contains(['訁', '釒', '糹', '飠', '𥫗', '𤣩', '牜', '𧾷']) && form.chars().count() > 1
            {
                patterns += &(form.replace('{', "<{").replace('}', "}>;") + "\n");
                wanted.push(character);
            }
        }
    }
    let answers = Sandbox::new().pipe(patterns, &["-d", "--batch", "--heads"]).has_status(0).text();
    let is_missed =
        |(answer, character): &(&str, &&str)| !answer.split_once('\t').unwrap().1.contains(**character);
    let missed: Vec<_> = answers.lines().zip(&wanted).filter(is_missed).collect();
    assert!(
        wanted.len() > 10_000 && answers.lines().count() == wanted.len() && missed.is_empty(),
        "{missed:?}"
    );
}

#[test]
fn a_side_form_is_respelt_only_as_a_part_and_only_in_the_built_in_dictionary() {
    for search in [&["⿰訁舌"][..], &["-I", "&...訁...舌"], &["-p", "訁舌 0"], &["-Q", "訁 just left of 舌"]]
    {
        assert!(heads(search).contains('話'), "{search:?}");
    }
    for search in [&["訁"][..], &["|訁訁"], &["-Q", "Character = 訁"]] {
        assert_eq!(heads(search), "訁\n");
    }
    let sandbox = Sandbox::new();
    sandbox.write("own.eids", "【甲】⿰言舌\n【乙】⿰訁舌\n");
    sandbox.run(&["-d", "--heads", "⿰訁舌", "own.eids"]).prints("話\n乙\n");
}

#[test]
fn groups_hold_the_forms_that_the_data_uses_and_no_others() {
    assert!(!heads(&["-p", "grass sun"]).contains('音') && !heads(&["-i", "...艸"]).contains('立'));
    for (parts, character) in
        [("⺍冖子", '学'), ("彐寸", '寻'), ("衣口", '哀'), ("肉火", '炙'), ("韋人", '伟')]
    {
        assert!(heads(&["-i", "-p", parts]).contains(character), "{parts}");
    }
}

#[test]
fn stroke_counts_in_a_parts_list_follow_the_region() {
    assert!(heads(&["--region=j", "-p", "氵毎 0"]).contains('海') && heads(&["-p", "氵 7"]).contains('海'));
}
