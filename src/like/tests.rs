use proptest::prelude::*;

use super::description::Shape;
use super::{CandidatePool, Ranker, Splits, costs, read};
use crate::dict::{self, Input, ReadOptions};
use crate::eids::Entries;
use crate::testing::{Model, seeded};

/// Gives `work` a way to rank descriptions against the built-in dictionary: heads and distances.
fn with_built_in(is_exhaustive: bool, work: impl FnOnce(&mut dyn FnMut(&str, usize) -> Vec<(String, u32)>)) {
    let loaded = dict::open(&Input::BuiltIn, &ReadOptions::default(), true).unwrap().0.load().unwrap();
    let index = dict::built_in_index(None);
    let splits = Splits::new(&index);
    let (mut pools, mut ranker) =
        ([CandidatePool::new(&loaded, &splits, &[]).unwrap()], Ranker::new(&splits));
    ranker.is_exhaustive = is_exhaustive;
    work(&mut |text, most| {
        let found = ranker.nearest(&[read(text).unwrap()], &mut pools, most, u32::MAX);
        found.iter().map(|found| (pools[0].head(found.entry).unwrap().to_string(), found.distance)).collect()
    });
}

/// Every `stride`th form, but for those with a part that the source doesn't know.
fn forms(stride: usize) -> Vec<Model> {
    let text = dict::open(&Input::BuiltIn, &ReadOptions::default(), false).unwrap().0.load().unwrap().text;
    let (mut entries, mut forms, mut number) = (Entries::new(&text), Vec::new(), 0);
    while let Some(entry) = entries.next_entry() {
        forms.extend((number % stride == 0).then(|| Model::of(entry.tree.unwrap(), 0)));
        number += 1;
    }
    forms.retain(|form| !ids(form, &mut || true).contains('？'));
    forms
}

/// The root is always opened, and each named part below it if `opens` says so.
fn ids(node: &Model, opens: &mut dyn FnMut() -> bool) -> String {
    let part = |child: &Model| match &child.head {
        Some(head) if child.children.is_empty() || !opens() => head.clone(),
        _ => ids(child, opens),
    };
    match node.children.is_empty() {
        true => node.head.clone().unwrap(),
        false => node.functor.clone() + &node.children.iter().map(part).collect::<String>(),
    }
}

/// A seeded stream of numbers below a bound.
fn dice(mut state: u64) -> impl FnMut(usize) -> usize {
    move |bound| {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (state >> 33) as usize % bound
    }
}

/// Flattens each run of one direction, through some named parts too, and groups it again at random.
fn bracketed_anew(node: &Model, roll: &mut dyn FnMut(usize) -> usize) -> Model {
    let Some(run) = ["⿰⿲", "⿱⿳"].into_iter().find(|run| run.contains(&node.functor)) else {
        return Model {
            children: node.children.iter().map(|child| bracketed_anew(child, roll)).collect(),
            ..node.clone()
        };
    };
    let (mut pending, mut parts): (Vec<&Model>, Vec<Model>) =
        (node.children.iter().rev().collect(), Vec::new());
    while let Some(part) = pending.pop() {
        match run.contains(&part.functor) && (part.head.is_none() || roll(2) == 0) {
            true => pending.extend(part.children.iter().rev()),
            false => parts.push(bracketed_anew(part, roll)),
        }
    }
    while parts.len() > 1 {
        let size = 2 + roll(parts.len().min(3) - 1);
        let (start, functor) = (roll(parts.len() - size + 1), run.chars().nth(size - 2).unwrap());
        let group = Model::new(None, &functor.to_string(), parts.drain(start..start + size).collect());
        parts.insert(start, group);
    }
    Model { head: node.head.clone(), ..parts.remove(0) }
}

fn assert_found_exactly(forms: &[Model], mut describe: impl FnMut(&Model) -> String) {
    with_built_in(false, |rank| {
        let is_missed =
            |(form, text): &(&Model, String)| !rank(text, 10).contains(&(form.head.clone().unwrap(), 0));
        let described = forms.iter().map(|form| (form, describe(form)));
        let missed: Vec<_> = described
            .filter(is_missed)
            .map(|(form, text)| format!("{} {text}", form.head.as_ref().unwrap()))
            .collect();
        assert!(
            missed.is_empty(),
            "{} of {}: {:?}",
            missed.len(),
            forms.len(),
            &missed[..missed.len().min(40)]
        );
    });
}

/// `EVERY_FORM=1 cargo test --release like::` takes all the forms in place of a sample.
fn stride(sample: usize) -> usize {
    if std::env::var_os("EVERY_FORM").is_some() { 1 } else { sample }
}

#[test]
fn a_form_finds_its_character_at_distance_0() {
    assert_found_exactly(&forms(stride(53)), |form| ids(form, &mut || false));
}

#[test]
fn so_does_a_form_that_is_opened_further() {
    let mut roll = dice(1);
    assert_found_exactly(&forms(stride(59)), |form| ids(form, &mut || roll(3) > 0));
}

#[test]
fn so_does_a_form_that_is_bracketed_anew() {
    let mut roll = dice(2);
    assert_found_exactly(&forms(stride(61)), |form| {
        ids(&bracketed_anew(form, &mut roll), &mut || roll(4) == 0)
    });
}

#[test]
fn the_shortlist_hardly_ever_loses_the_nearest_entry() {
    let (forms, mut roll) = (forms(if stride(2) == 1 { 251 } else { 2003 }), dice(3));
    let spoil = |form: &Model| {
        let mut parts: Vec<char> = ids(form, &mut || roll(4) == 0).chars().collect();
        let is_part = |c: &char| crate::han::Counting::Unihan.strokes(*c).is_some();
        let place = (0..parts.len()).filter(|&place| is_part(&parts[place])).cycle().nth(roll(6))?;
        match roll(3) {
            0 => parts[place] = "口日木人土女力又".chars().nth(roll(8))?,
            1 => parts[place] = '?',
            _ => parts.retain(is_part),
        }
        Some(parts.into_iter().collect::<String>())
    };
    let (texts, mut distances): (Vec<String>, _) = (forms.iter().filter_map(spoil).collect(), Vec::new());
    for is_exhaustive in [false, true] {
        with_built_in(is_exhaustive, |rank| {
            distances
                .push(texts.iter().map(|text| rank(text, 1).first().map(|best| best.1)).collect::<Vec<_>>());
        });
    }
    let lost: Vec<_> = (0..texts.len())
        .filter(|&row| distances[0][row] != distances[1][row])
        .map(|row| &texts[row])
        .collect();
    println!("the shortlist lost the nearest entry for {} of {}: {lost:?}", lost.len(), texts.len());
    assert!(lost.len() * 25 <= texts.len());
}

#[test]
fn only_a_whole_and_exact_account_is_at_distance_0() {
    let exact = [
        "⿲氵古月 湖",
        "⿰水胡 湖",
        "⿰訁舌 話",
        "⿱⿰木目⼼ 想",
        "⿸麻手 摩",
        "⿸广⿱林手 摩",
        "イ木 休",
        "林木 森",
        "⿰阜可 阿",
    ];
    let inexact = [
        "⿱土心 志",
        "⿰言吾 语",
        "⿱相? 想",
        "相 想",
        "⿰心相 想",
        "未 末",
        "士 土",
        "⿾止 止",
        "mu,mu 林",
        "林 森",
    ];
    with_built_in(false, |rank| {
        for (cases, is_exact) in [(&exact[..], true), (&inexact, false)] {
            for (text, head) in cases.iter().filter_map(|case| case.split_once(' ')) {
                let distance = rank(text, 300).into_iter().find(|found| found.0 == head).map(|found| found.1);
                assert_eq!(distance.map(|distance| distance == 0), Some(is_exact), "{text} {head}");
            }
        }
    });
}

#[test]
fn each_notation_is_read() {
    let cases = [
        ("^⿱相心$(GT)", "相 above 心"),
        ("⿰禾&CDP-85F9;[J]", "禾 beside &CDP-85F9;"),
        ("⿲木？□", "木 beside ? beside ?"),
        ("手　斥, U+53E3", "手 and 斥 and 口"),
        ("[門@(豆*寸)]", "門 around (豆 beside 寸)"),
        ("肄-聿+欠", "肄 with 欠 for 聿"),
        ("[犀-尸-牛]", "(犀 without 尸) without 牛"),
        ("「目＋絹のつくり」", "目 beside (the right of 絹)"),
        ("「木＋竹かんむり／高」", "木 beside (竹 above 高)"),
        ("「魅」の「未」に代えて「奇」", "魅 with 奇 for 未"),
        ("※［＃「くさかんむり／明」、第3水準1-2-3］", "くさかんむり=艸 above 明"),
        ("「にんべん＋二点しんにょうの遣」", "にんべん=人 beside 遣"),
        ("サンズイ胡", "サンズイ=水 and 胡"),
        ("ｲ木", "ｲ=亻 and 木"),
        ("三點水胡", "三點水=水 and 胡"),
        ("木旁", "木 and 旁"),
        ("立刀", "立 and 刀"),
        ("Short_Tailed_Bird", "Short_Tailed_Bird=隹"),
    ];
    for (text, reading) in cases {
        let description = read(text).unwrap();
        assert_eq!(
            (description.shape.to_string().as_str(), description.warnings.len()),
            (reading, 0),
            "{text}"
        );
    }
}

#[test]
fn prose_is_set_aside_and_faults_have_their_places() {
    let description = read("「土の右上に丶」").unwrap();
    assert!(description.is_partial && description.warnings[0].message.contains("の右上に丶"));
    assert_eq!(description.shape, Shape::Character('土'));
    let long = "木".repeat(1001);
    let faults = [
        ("[木*", 5, "expected a part"),
        ("木 persn", 4, "person"),
        ("(木", 0, "has no )"),
        ("木)", 3, "closes nothing"),
    ];
    for (text, offset, words) in
        faults.into_iter().chain([("", 0, "expected"), ("⿰木", 6, "expected"), (&long, 3000, "1000")])
    {
        let fault = read(text).unwrap_err();
        assert!(fault.offset == offset && fault.message.contains(words), "{text}: {fault:?}");
    }
}

#[test]
fn the_manual_has_the_table_of_costs() {
    for (cost, meaning) in costs::RULES {
        assert!(
            include_str!("../../docs/descriptions.md").contains(&format!("| {cost} | {meaning} |")),
            "{meaning}"
        );
    }
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn any_text_is_refused_or_answered_in_order(text in "([木口一心?⿰⿱⿴⿾㇯()「」*/@+＋－イ ]|のへん|に代えて|の|mu|&A;){1,9}") {
        prop_assume!(read(&text).is_ok() || text.len() % 8 == 0);
        with_built_in(false, |rank| assert!(read(&text).is_err() || rank(&text, 10).is_sorted_by_key(|found| found.1)));
    }
}
