//! Makes the tables in `han` from dicts/. Only build.rs compiles this file.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

/// Positional and simplified forms of one component, led by its usual form.
const GROUPS: &str = "人亻𠆢 八丷 刀刂⺈ 卜⺊ 卩㔾 小⺌⺍ 尢尣 巛川 彐彑⺕ 心忄⺗ 手扌龵 攴攵 歹歺 水氵氺 火灬 \
    爪爫 爿丬 牛牜⺧ 犬犭 玉王𤣩 疋𤴔 示礻 竹𥫗 糸糹纟 网罒罓 羊⺶𦍌 老耂 聿⺻ 肉⺼ 月⺝ 艸艹䒑 衣衤 襾西覀 \
    見见 言訁讠 貝贝 足𧾷 車车 辵辶⻌⻍ 金釒钅 長镸长 門门 靑青 頁页 風风 食飠𩙿饣 馬马 魚鱼 鳥鸟";

const CJK_STROKES: RangeInclusive<char> = '\u{31C0}'..='\u{31E5}';

fn equivalents(table: &str) -> impl Iterator<Item = (char, char)> {
    let code_point = |hex| char::from_u32(u32::from_str_radix(hex, 16).ok()?);
    table.lines().map(move |line| {
        let pair = line.split_once('\t').and_then(|(a, b)| code_point(a).zip(code_point(b)));
        pair.expect("each row of equivalents.txt is two code points")
    })
}

/// Rust source for `FOLDS`, of forms and their leaders, and `UNFOLDS`, the other way round.
pub fn folds(equivalents_table: &str) -> String {
    let mut leaders = BTreeMap::new();
    for group in GROUPS.split_whitespace() {
        let forms: Vec<char> = group.chars().collect();
        leaders.extend(forms.iter().map(|&form| (form, forms[0])));
    }
    // ⺫ is Unicode's 目 and the databases' 罒, so `han` matches it with both.
    for (form, unified) in
        equivalents(equivalents_table).filter(|pair| !CJK_STROKES.contains(&pair.0) && pair.0 != '⺫')
    {
        let leader = *leaders.get(&unified).or(leaders.get(&form)).unwrap_or(&unified);
        leaders.extend([(form, leader), (unified, leader)]);
    }
    let folds: Vec<_> = leaders.into_iter().filter(|(form, leader)| form != leader).collect();
    let mut unfolds: Vec<_> = folds.iter().map(|&(form, leader)| (leader, form)).collect();
    unfolds.sort_unstable();
    let table = |name, pairs: &[(char, char)]| {
        format!("static {name}: [(char, char); {}] = {pairs:?};\n", pairs.len())
    };
    table("FOLDS", &folds) + &table("UNFOLDS", &unfolds)
}

/// A byte for each code point.
pub fn strokes(strokes_table: &str, equivalents_table: &str) -> Vec<u8> {
    let mut counts = Vec::new();
    for line in strokes_table.lines() {
        let (count, characters) = line.split_once('\t').expect("strokes.txt has two columns");
        let count = count.parse().expect("strokes.txt starts each row with a number");
        for c in characters.chars() {
            counts.resize(counts.len().max(c as usize + 1), 0);
            counts[c as usize] = count;
        }
    }
    CJK_STROKES.for_each(|stroke| counts[stroke as usize] = 1);
    for (form, unified) in equivalents(equivalents_table) {
        if counts[form as usize] == 0 {
            counts[form as usize] = counts[unified as usize];
        }
    }
    counts
}
