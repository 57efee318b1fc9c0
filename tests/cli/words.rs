//! The readings and meanings that word lists give their entries, and readings in romaji.

use serde_json::{Value, json};

use crate::sandbox::Sandbox;

const EDICT: &str = "\
上手 [うわて] /(adj-na,n) (1) upper part/(n) (2) (sumo) over-arm grip/
一人 [いちにん] /(ok) (n) one\tperson/
貌 [かお] /(oK) (n) face/
珈琲 [コーヒー] /(ateji) (n) (uk) coffee/(P)/
上手 [じょうず] /(adj-na,n) skillful/adept/(P)/EntL1353320X/
うとうと /(adv,vs) dozing off/
顔 [かお] /(n) face/(P)/
";
const CEDICT: &str = "\
教育 教育 [jiao4 yu4] {gaau3 juk6} /to educate/education/
西安 西安 [Xi1 an1] /Xi'an/
先 先 [xian1] /early/
侵略 侵略 [qin1 lu:e4] /to invade/
女兒 女儿 [nu:3 er2] /daughter/
";

/// Both lists, in each form in which a dictionary can be searched.
struct WordLists(Sandbox);

impl WordLists {
    fn new() -> WordLists {
        let sandbox = Sandbox::new();
        sandbox.write("edict", EDICT).write("cedict", CEDICT);
        let imported = sandbox.run(&["--import", "edict", "cedict"]).has_status(0).stdout;
        sandbox.write("plain.eids", &imported).write("indexed.eids", &imported).index("indexed.eids");
        sandbox.run(&["--install=words", "edict", "cedict"]).has_status(0);
        WordLists(sandbox)
    }

    /// What a search prints, which must be the same for every form.
    #[track_caller]
    fn search(&self, arguments: &[&str]) -> String {
        let from = |source: &[&str]| self.0.run(&[arguments, source].concat()).says_nothing().text();
        let output = from(&["edict", "cedict"]);
        for source in ["plain.eids", "indexed.eids", "-dwords"] {
            assert_eq!(from(&[source]), output, "{source}");
        }
        output
    }

    #[track_caller]
    fn heads(&self, option: &str) -> String {
        self.search(&["--heads", option, "?"]).lines().collect::<Vec<_>>().join(" ")
    }

    /// The readings and the meaning in each line of `--info`.
    #[track_caller]
    fn glosses(&self, arguments: &[&str]) -> Vec<String> {
        let table = self.search(&[&["--info"], arguments].concat());
        table.lines().map(|line| line.split('\t').skip(4).collect::<Vec<_>>().join("|")).collect()
    }
}

#[test]
fn info_gives_each_entry_its_own_reading_and_meaning() {
    let lists = WordLists::new();
    assert_eq!(
        lists.glosses(&["<上手>;"]),
        ["うわて|upper part; (sumo) over-arm grip", "じょうず|skillful; adept"]
    );
    assert_eq!(lists.glosses(&["顔"]), ["かお|face"]);
    assert_eq!(lists.glosses(&["<うとうと>;"]), ["うとうと|dozing off"]);
    assert_eq!(lists.glosses(&["<一人>;"]), ["いちにん|one\\tperson"]);
    assert_eq!(lists.glosses(&["<教育>;"]), ["jiao4 yu4|to educate; education"]);

    let cantonese = lists.0.run(&["--info", "--region=h", "<教育>;", "cedict", "cedict"]).text();
    assert!(cantonese.contains("\tgaau3 juk6\t") && cantonese.lines().count() == 1, "{cantonese}");
}

#[test]
fn json_has_a_words_readings_and_meaning() {
    let lists = WordLists::new();
    for source in ["cedict", "-dwords"] {
        let output = lists.0.run(&["--json", "<教育>;", source]).stdout;
        let record: Value = serde_json::from_slice(&output).unwrap();
        assert_eq!(record["readings"], json!({"mandarin": ["jiao4 yu4"], "cantonese": ["gaau3 juk6"]}));
        assert_eq!(record["meaning"], "to educate; education");
    }
}

#[test]
fn a_japanese_word_is_found_by_kana_or_romaji() {
    let lists = WordLists::new();
    for (readings, heads) in [
        (&["じょうず", "ジョウズ", "ｼﾞｮｳｽﾞ", "jouzu", "Jōzu", "zyôzu"][..], "上手"),
        (&["コーヒー", "こーひー", "kōhī", "koohii"], "珈琲"),
        (&["utouto"], "うとうと"),
        (&["kao"], "貌 顔"),
        (&["じょう", "しょうず", "ガン", "yan2", "'"], ""),
    ] {
        for reading in readings {
            assert_eq!(lists.heads(&format!("--reading={reading}")), heads, "{reading}");
        }
    }
    assert_eq!(lists.glosses(&["--reading=うわて", "?"]).len(), 1);
}

#[test]
fn a_chinese_words_tones_and_breaks_count_only_if_they_are_given() {
    let lists = WordLists::new();
    for (readings, heads) in [
        (&["jiao4 yu4", "jiaoyu", "JiàoYù", "jiao'yu4", "gaau3juk6", "gaau juk"][..], "教育"),
        (&["xian"], "西安 先"),
        (&["xi'an", "xi1an"], "西安"),
        (&["qinlüè", "qinlve", "qinlue"], "侵略"),
        (&["nǚ'ér", "nver"], "女兒 女儿"),
        (&["jiao1yu", "jiaoyú", "ji aoyu", "jiao", "nuer"], ""),
    ] {
        for reading in readings {
            assert_eq!(lists.heads(&format!("--reading={reading}")), heads, "{reading}");
        }
    }
}

#[test]
fn a_word_is_found_by_whole_words_of_its_meaning_and_not_by_codes() {
    let lists = WordLists::new();
    assert_eq!(lists.heads("--meaning=Education"), "教育");
    assert_eq!(lists.heads("--meaning=grip upper"), "上手");
    for words in ["educat", "adept upper", "n", "adj", "P", "1", "ateji", "jiao4"] {
        assert_eq!(lists.heads(&format!("--meaning={words}")), "", "{words}");
    }
}

#[test]
fn filters_narrow_a_description_of_a_word() {
    let lists = WordLists::new();
    assert_eq!(lists.glosses(&["--like", "--reading=jouzu", "上手"]), ["じょうず|skillful; adept|same"]);
    assert_eq!(lists.search(&["--like", "--heads", "--meaning=daughter", "--top=1", "女儿"]), "女儿\n");
}

#[test]
fn characters_sort_before_words_and_common_words_before_others() {
    let lists = WordLists::new();
    // Only the second entry of 上手 is common.
    let heads = lists.heads("--sort=common");
    assert!(heads.starts_with("顔 先 貌 上手 珈琲 一人 ") && heads.ends_with(" うとうと"), "{heads}");
    assert!(lists.glosses(&["--sort=common", "<上手>;"])[0].starts_with("じょうず"));
    assert!(
        lists.search(&["--sort=common", "--no-filename", "<上手>;"]).lines().next().unwrap().contains("(P)")
    );

    let with_built_in = lists.0.run(&["-d", "--heads", "--sort=common", "|𠀀<上手>;"]);
    with_built_in.prints("𠀀\n上手\n");
}

#[test]
fn an_index_finds_and_sorts_many_words_as_a_scan_does() {
    let sandbox = Sandbox::new();
    let line = |c: char| {
        format!(
            "{c} [{}] /(n) thing/{}\n",
            if c == '丂' { "うみ" } else { "あ" },
            if c == '丄' { "(P)/" } else { "" }
        )
    };
    sandbox.write("edict", ('一'..='懿').map(line).collect::<String>());
    sandbox.run(&["--install=words", "edict"]).has_status(0);
    for source in ["edict", "-dwords"] {
        sandbox.run(&["--heads", "--reading=umi", "?", source]).prints("丂\n");
        sandbox.run(&["--heads", "--sort=common", "--top=1", "?", source]).prints("丄\n");
    }
}

#[test]
fn romaji_finds_characters_unless_it_is_a_reading_in_another_language() {
    let sandbox = Sandbox::new();
    let heads = |options: &[&str]| sandbox.run(&[&["-d", "--heads", "|海|油|洋想"], options].concat());
    heads(&["--reading=umi"]).prints("海\n");
    heads(&["--reading=Omou"]).prints("想\n");
    heads(&["--reading=yô"]).prints("洋\n");
    heads(&["--reading=you"]).prints("油\n");
    heads(&["--reading=you", "--region=j"]).prints("洋\n");
    heads(&["--reading=xiang3", "--region=j"]).prints("想\n");
}
