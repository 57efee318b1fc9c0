//! Tests of the built-in tables, through the functions that read them.

use super::folding::{are_forms_of_one, component_forms};
use super::gloss::{Gloss, characters_meaning, characters_read_as};
use super::names::radicals;
use super::order::{Order, SortKey};
use super::strokes::StrokeCounting;
use super::variants::variants;
use crate::model::eids::Text;
use crate::model::han_tables::layout::Language;

#[test]
fn forms_of_one_component_are_forms_of_one() {
    let alike = [
        ('⼼', '忄'),
        ('⺾', '艸'),
        ('⺡', '氺'),
        ('\u{F900}', '\u{8C48}'),
        ('⻖', '邑'),
        ('⺫', '罒'),
        ('⺫', '目'),
    ];
    for (a, b) in alike {
        assert!(are_forms_of_one(a, b), "{a} {b}");
        assert!(component_forms(a).contains(&b), "{a} {b}");
        assert!(component_forms(b).contains(&a), "{a} {b}");
    }

    for (a, b) in [('月', '肉'), ('阜', '邑'), ('目', '罒'), ('日', '曰')] {
        assert!(!are_forms_of_one(a, b), "{a} {b}");
        assert!(!component_forms(a).contains(&b), "{a} {b}");
    }
}

#[test]
fn all_the_kangxi_radicals_are_listed() {
    assert_eq!(radicals().count(), 214);
}

#[test]
fn side_forms_and_japan_have_their_own_stroke_counts() {
    let counts = |counting: StrokeCounting| {
        ['水', '氵', '⺡', '㇀', '海', '𪚥', 'x'].map(|c| counting.strokes(c).unwrap_or(0))
    };
    assert_eq!(counts(StrokeCounting::Unihan), [4, 3, 3, 1, 10, 64, 0]);
    assert_eq!(counts(StrokeCounting::Japanese), [4, 3, 3, 1, 9, 64, 0]);
}

#[test]
fn a_reading_is_found_however_it_is_typed() {
    // Each case has a character, readings that must find it, and readings that must not.
    let cases = [
        (
            '想',
            "xiang XIANG xiǎng xia\u{30C}ng xiang3 ｘｉａｎｇ３ soeng soeng2 ソウ そう ｿｳ オモウ 상 tưởng tương tuong",
            "xiang4 xiàng soeng1 xian tướng tuông",
        ),
        ('女', "nü nv nǚ nv3 nu:3 NÜ", "nǔ nv2"),
        ('了', "le le5 le0", "le1"),
        ('大', "đại dai ダイ", "đài て"),
    ];
    for (c, right, wrong) in cases {
        for reading in right.split(' ') {
            assert!(characters_read_as(reading).contains(&c), "{reading}");
        }
        for reading in wrong.split(' ') {
            assert!(!characters_read_as(reading).contains(&c), "{reading}");
        }
    }

    assert!(!characters_read_as("lu4").contains(&'律'));
    assert!(characters_read_as("lv4").contains(&'律'));
}

#[test]
fn the_lists_agree_with_each_characters_own_facts() {
    // Checking every character would be slow.
    const SAMPLING_STEP: usize = 37;

    for c in ('㐀'..='\u{33479}').step_by(SAMPLING_STEP) {
        let gloss = Gloss::of(Text::Char(c));
        for language in Language::ALL {
            for reading in gloss.readings(language).split_whitespace() {
                assert!(characters_read_as(reading).contains(&c), "{c} {reading}");
            }
        }
        if let Some(found) = characters_meaning(gloss.meaning()) {
            assert!(found.contains(&c), "{c}");
        }
    }
}

#[test]
fn each_languages_everyday_characters_come_before_the_others_rare_ones() {
    let rank = |c| Order { key: SortKey::Common, counting: StrokeCounting::Unihan }.rank(Some(Text::Char(c)));
    let tiers = ["人大明", "们这說働駅込", "榊鲈饕", "𠀀𪚥"];
    for pair in tiers.windows(2) {
        let last_of_commoner = pair[0].chars().map(rank).max();
        let first_of_rarer = pair[1].chars().map(rank).min();
        assert!(last_of_commoner < first_of_rarer, "{pair:?}");
    }
}

#[test]
fn variants_share_a_standard_form_and_look_alikes_do_not() {
    let are_variants = |a, b| variants(a).contains(&b);
    for (a, b) in
        [('发', '發'), ('发', '髮'), ('发', '発'), ('高', '髙'), ('崎', '﨑'), ('会', '㑹'), ('挙', '舉')]
    {
        assert!(are_variants(a, b) && are_variants(b, a), "{a} {b}");
    }
    for (a, b) in [('發', '髮'), ('士', '土'), ('王', '玉'), ('萩', '荻'), ('辨', '辯')] {
        assert!(!are_variants(a, b) && !are_variants(b, a), "{a} {b}");
    }
    assert_eq!(variants('と'), ['と']);
}
