//! `-Q` and `-p` with the other options. The language itself is tested in src/query.

use crate::sandbox::Sandbox;

fn found(sandbox: &Sandbox, arguments: &[&str], characters: &str) -> String {
    let heads = sandbox.run(&[&["-d", "--heads"], arguments].concat()).says_nothing().text();
    characters.chars().filter(|&c| heads.lines().any(|head| head == c.to_string())).collect()
}

#[test]
fn queries_and_parts_lists_find_their_characters() {
    let sandbox = Sandbox::new();
    let cases = [
        ("-Q", "Sun just left of Moon", "明萌早", "明萌"),
        ("-Q", "Character = column(台 then 心)", "怠想", "怠"),
        ("-Q", "Character starts Water, strokes 6", "江池河", "江池"),
        ("-Q", "Character = column($x then row($x then $x))", "品森晶林", "品森晶"),
        ("-iQ", "⽔ left of 工", "江功", "江"),
        ("-p", "木日勿", "楊陽", "楊"),
        ("-p", "耳耳耳", "聶攝取", "聶攝"),
        ("-p", "木4", "林松村森", "林松"),
        ("-p", "water 3", "江汞河", "江汞"),
        ("-ip", "水 3", "江汞河", "江汞"),
    ];
    for (language, query, tried, expected) in cases {
        assert_eq!(found(&sandbox, &[language, query], tried), expected, "{query}");
    }
}

#[test]
fn every_way_of_giving_and_printing_works_with_queries() {
    let sandbox = Sandbox::new();
    sandbox
        .write("query", "Wood is 木\r\nCharacter contains Wood\r\n  not contains 森 # no forests\r\n")
        .write("lists", "木木木\n十\n");
    sandbox.run(&["-Q", "--file=query", "--no-filename", "a.eids", "b.eids"]).prints("【林】⿰木木\n");
    sandbox.run(&["-p", "--file=lists", "--heads", "a.eids", "b.eids"]).prints("森\n早\n");
    sandbox.run(&["-Qv", "日", "b.eids"]).prints("【森】⿱木<林>⿰木木\n");
    sandbox.run(&["-Qo", "Part below Part", "b.eids"]).prints("<林>⿰木木\n木\n木\n十\n");
    sandbox
        .pipe("日 above Part\nMoonn\n", &["-Q", "--batch", "--count", "b.eids"])
        .has_output("日 above Part\t1\nMoonn\t\n")
        .says(":2:1:");
    sandbox.run(&["-Qp", "日"]).fails("can't be used together");
}

#[test]
fn explain_prints_what_was_read() {
    let sandbox = Sandbox::new();
    sandbox
        .run(&["--explain", "-Q", "contains 日, in Part"])
        .prints("((Character contains \"日\") in Part)\n");
    sandbox.run(&["--explain", "[lr] (anything) \\X6708"]).prints("⿰?月\n");
    sandbox
        .run(&["--explain", "-Q", "日 in Moonn"])
        .fails("query:1:6: unknown name `Moonn`")
        .says("\n  日 in Moonn\n        ^\n");
    sandbox.run(&["-Q", "contains 日 contains 月", "a.eids"]).has_status(1).says("warning: query:1:12:");
}

#[test]
fn the_users_library_adds_names() {
    let sandbox = Sandbox::new().with_variable("XDG_CONFIG_HOME", "");
    let library = if cfg!(windows) { "idsgrep/library" } else { ".config/idsgrep/library" };
    sandbox.write(library, "\u{FEFF}prefix Mine {\n  @hidden is 十\n  Light is Sun or Moon\n}\n");
    sandbox.run(&["-p", "light light", "--heads", "a.eids", "b.eids"]).prints("明\n");
    sandbox
        .run(&["-Q", "Mine.Light is Light or Mine.@hidden; contains 2 Light", "--heads", "a.eids", "b.eids"])
        .prints("明\n早\n");
    let names = sandbox.run(&["--list-names"]).has_status(0).text();
    assert!(
        names.lines().count() == 215
            && names.ends_with("Mine.Light\t(Sun or Moon)\n")
            && names.contains("Radical.Water\t水 ")
    );
    sandbox
        .write(library, "Good is 日\nBad is Goood\n")
        .run(&["-Q", "Bad", "a.eids"])
        .fails("library:2:8: unknown name");
}
