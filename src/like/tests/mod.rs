//! Tests of reading and ranking, against the built-in dictionary.

mod promise;
mod shortcuts;

use std::collections::HashMap;

use proptest::prelude::*;

use crate::han::StrokeCounting;
use crate::input::{self, Input, Loaded, ReadOptions};
use crate::like::costs::Cost;
use crate::like::description::Component;
use crate::like::expand::{SplitChoice, expand};
use crate::like::rank::{PASSES, Ranker};
use crate::like::read::read;
use crate::like::score::Scorer;
use crate::like::shortlist::{CandidatePool, EntityNames, ShortlistRequest, Votes, shortlist};
use crate::like::trees::{DescribedTree, Splits, StrokeTree};
use crate::model::eids::Entries;
use crate::model::ids::ROUGHLY;
use crate::testing::{Model, seeded};

/// Ranks descriptions against the built-in dictionary.
struct TestRanker<'a> {
    ranker: Ranker<'a>,
    splits: &'a Splits<'a>,
    pools: [CandidatePool<'a>; 1],
}

struct TestResult {
    head: String,
    distance: Cost,
}

impl TestRanker<'_> {
    fn rank(&mut self, text: &str, most: usize) -> Vec<TestResult> {
        let ranking = self.ranker.nearest(&[read(text).unwrap()], &mut self.pools, most, Cost::MAX);
        let mut results = Vec::new();
        for ranked in ranking {
            let head = self.pools[0].head(ranked.entry).unwrap().to_string();
            results.push(TestResult { head, distance: ranked.distance });
        }
        results
    }
}

/// The trees that a text may stand for.
fn trees_of(text: &str, splits: &Splits<'_>, split_choice: SplitChoice) -> Vec<DescribedTree> {
    let expansion = expand(&[read(text).unwrap()], splits, split_choice);
    expansion.trees.into_iter().map(|tree| DescribedTree::new(tree, &expansion.words)).collect()
}

fn load_built_in(use_index: bool) -> Loaded {
    let (dictionary, _) = input::open(&Input::BuiltIn, &ReadOptions::default(), use_index).unwrap();
    dictionary.load().unwrap()
}

fn with_ranker(work: impl FnOnce(&mut TestRanker<'_>)) {
    let loaded = load_built_in(true);
    let index = input::built_in_index(None);
    let splits = Splits::new(&index);
    let pool = CandidatePool::new(&loaded, &splits, &[]).unwrap();
    work(&mut TestRanker { ranker: Ranker::new(&splits), splits: &splits, pools: [pool] });
}

/// Takes every `stride`th entry, but for those with a part that the source doesn't know.
fn sample_forms(stride: u32) -> Vec<Model> {
    let dictionary = load_built_in(false);
    let text = dictionary.text().unwrap();
    let mut entries = Entries::new(text);
    let mut forms = Vec::new();
    let mut number = 0;
    while let Some(entry) = entries.next_entry() {
        if number % stride == 0 {
            forms.push(Model::of(entry.tree.unwrap(), 0));
        }
        number += 1;
    }
    forms.retain(|form| !to_ids(form, &mut || true).contains('？'));
    forms
}

/// `EVERY_FORM=1 cargo test --release like::` takes all the forms in place of a sample.
fn wants_every_form() -> bool {
    std::env::var_os("EVERY_FORM").is_some()
}

fn stride_or_every_form(stride: u32) -> u32 {
    if wants_every_form() { 1 } else { stride }
}

/// Spells a tree as an IDS. The root is always opened, and each named part below it if `opens` says so.
fn to_ids(node: &Model, opens: &mut dyn FnMut() -> bool) -> String {
    if node.children.is_empty() {
        return node.head.clone().unwrap();
    }
    let mut ids = node.functor.clone();
    for child in &node.children {
        match &child.head {
            Some(head) if child.children.is_empty() || !opens() => ids += head,
            _ => ids += &to_ids(child, opens),
        }
    }
    ids
}

/// A seeded stream of random numbers, from Knuth's linear congruential generator.
struct Dice {
    state: u64,
}

impl Dice {
    fn below(&mut self, bound: usize) -> usize {
        self.state =
            self.state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (self.state >> 33) as usize % bound
    }
}

/// Flattens each row and column, through some named parts too, and groups it again at random.
fn bracketed_anew(node: &Model, dice: &mut Dice) -> Model {
    let Some(operators) = ["⿰⿲", "⿱⿳"].into_iter().find(|operators| operators.contains(&node.functor))
    else {
        let children = node.children.iter().map(|child| bracketed_anew(child, dice)).collect();
        return Model { children, ..node.clone() };
    };

    let mut pending: Vec<&Model> = node.children.iter().rev().collect();
    let mut parts = Vec::new();
    while let Some(part) = pending.pop() {
        if operators.contains(&part.functor) && (part.head.is_none() || dice.below(2) == 0) {
            pending.extend(part.children.iter().rev());
        } else {
            parts.push(bracketed_anew(part, dice));
        }
    }

    while parts.len() > 1 {
        let size = 2 + dice.below(parts.len().min(3) - 1);
        let start = dice.below(parts.len() - size + 1);
        let functor = operators.chars().nth(size - 2).unwrap();
        let group = Model::new(None, &functor.to_string(), parts.drain(start..start + size).collect());
        parts.insert(start, group);
    }
    Model { head: node.head.clone(), ..parts.remove(0) }
}

/// Describes a form badly: with one part wrong or unknown, or with the layout left out.
fn spoilt(form: &Model, dice: &mut Dice) -> Option<String> {
    let mut characters: Vec<char> = to_ids(form, &mut || dice.below(4) == 0).chars().collect();
    let is_part = |c: &char| StrokeCounting::Unihan.strokes(*c).is_some();
    let places_of_parts = (0..characters.len()).filter(|&place| is_part(&characters[place]));
    let place = places_of_parts.cycle().nth(dice.below(6))?;

    match dice.below(3) {
        0 => characters[place] = "口日木人土女力又".chars().nth(dice.below(8))?,
        1 => characters[place] = '?',
        _ => characters.retain(is_part),
    }
    Some(characters.into_iter().collect())
}

fn assert_found_exactly(forms: &[Model], mut describe: impl FnMut(&Model) -> String) {
    with_ranker(|ranker| {
        let mut missed = Vec::new();
        for form in forms {
            let head = form.head.as_ref().unwrap();
            let text = describe(form);
            // A description that says "roughly" promises nothing.
            if text.contains(ROUGHLY) {
                continue;
            }
            if !ranker.rank(&text, 10).iter().any(|result| result.head == *head && result.distance == 0) {
                missed.push(format!("{head} {text}"));
            }
        }
        let examples = &missed[..missed.len().min(40)];
        assert!(missed.is_empty(), "{} of {}: {examples:?}", missed.len(), forms.len());
    });
}

#[test]
fn a_form_finds_its_character_at_distance_0() {
    let forms = sample_forms(stride_or_every_form(53));
    assert_found_exactly(&forms, |form| to_ids(form, &mut || false));
}

#[test]
fn so_does_a_form_that_is_opened_further() {
    let forms = sample_forms(stride_or_every_form(59));
    let mut dice = Dice { state: 1 };
    assert_found_exactly(&forms, |form| to_ids(form, &mut || dice.below(3) > 0));
}

#[test]
fn so_does_a_form_that_is_bracketed_anew() {
    let forms = sample_forms(stride_or_every_form(61));
    let mut dice = Dice { state: 2 };
    assert_found_exactly(&forms, |form| {
        let rebracketed = bracketed_anew(form, &mut dice);
        to_ids(&rebracketed, &mut || dice.below(4) == 0)
    });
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
        "⿱⺍彐 当",
    ];
    with_ranker(|ranker| {
        let mut distance_in = |case: &str| {
            let (text, head) = case.split_once(' ').unwrap();
            let result = ranker.rank(text, 300).into_iter().find(|result| result.head == head);
            result.unwrap_or_else(|| panic!("{case} is not found")).distance
        };
        for case in exact {
            assert_eq!(distance_in(case), 0, "{case}");
        }
        for case in inexact {
            assert_ne!(distance_in(case), 0, "{case}");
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
        assert_eq!(description.shape.to_string(), reading, "{text}");
        assert!(description.all_warnings().is_empty(), "{text}");
    }
}

#[test]
fn prose_is_set_aside() {
    let description = read("「土の縦棒が長い」").unwrap();
    assert!(description.is_partial);
    assert!(description.all_warnings()[0].message.contains("の縦棒が長い"));
    assert_eq!(description.shape, Component::Character('土'));
}

#[test]
fn faults_have_their_places() {
    let too_long = "木".repeat(1001);
    let faults = [
        ("[木*", 5, "expected a part"),
        ("木 persn", 4, "person"),
        ("(木", 0, "has no )"),
        ("木)", 3, "closes nothing"),
        ("", 0, "expected"),
        ("⿰木", 6, "expected"),
        (&too_long, 3000, "1000"),
    ];
    for (text, offset, words) in faults {
        let fault = read(text).unwrap_err();
        assert!(fault.offset == offset && fault.message.contains(words), "{text}: {fault:?}");
    }
}

/// The least distance of each head on the shortlists of a text, with each entry scored alone and in full.
fn distances_alone(ranker: &mut TestRanker<'_>, text: &str) -> HashMap<String, Cost> {
    let descriptions = [read(text).unwrap()];
    let entities = EntityNames::of(&descriptions);
    let pool = &mut ranker.pools[0];
    let mut entry_tree = StrokeTree::default();

    let mut distances = HashMap::new();
    for pass in PASSES {
        let trees = trees_of(text, ranker.splits, pass.split_choice);
        let request = ShortlistRequest {
            trees: &trees,
            entities: &entities,
            effort: pass.effort,
            length: pass.shortlist_length,
            enough_composed: None,
        };
        for entry in shortlist(&request, pool, &mut Votes::default()) {
            pool.load_tree(entry, &mut entry_tree);
            let commonness = pool.profile().commonness[entry as usize];
            let score_alone = |tree| Scorer::default().score(tree, &entry_tree, commonness, Cost::MAX);
            for score in trees.iter().filter_map(score_alone) {
                let least = distances.entry(pool.head(entry).unwrap().to_string()).or_insert(Cost::MAX);
                *least = score.distance.min(*least);
            }
        }
        // An exact match ends the search.
        if distances.values().any(|&distance| distance == 0) {
            break;
        }
    }
    distances
}

/// A ranking gives up on an entry that can't beat those before it, and prunes as it goes. This checks it
/// against a naive one, which scores each entry alone and then sorts the distances.
fn assert_ranks_as_if_scored_alone(ranker: &mut TestRanker<'_>, text: &str, most: usize) {
    let alone = distances_alone(ranker, text);
    let mut expected: Vec<Cost> = alone.values().copied().collect();
    expected.sort_unstable();
    expected.truncate(most);

    let ranking = ranker.rank(text, most);
    assert_eq!(ranking.iter().map(|result| result.distance).collect::<Vec<_>>(), expected, "{text}");
    for result in ranking {
        assert_eq!(alone.get(&result.head), Some(&result.distance), "{text} {}", result.head);
    }
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn any_text_is_refused_or_ranked_as_if_each_entry_were_scored_alone(
        text in "([木口一心?⿰⿱⿴⿾㇯()「」*/@+＋－イ ]|のへん|に代えて|の|mu|&A;){1,9}",
        most in 1..12usize,
    ) {
        // Most random texts are refused. Only a few of those are counted, so that most cases get ranked.
        let is_readable = read(&text).is_ok();
        prop_assume!(is_readable || text.len() % 8 == 0);
        if is_readable {
            with_ranker(|ranker| assert_ranks_as_if_scored_alone(ranker, &text, most));
        }
    }
}
