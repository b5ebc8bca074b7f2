//! One small table, saved in many ways.

use super::*;

const CLEAN: &str = "day,pop\n0,1.5\n2,\n31,1200\n";

fn read(bytes: impl AsRef<[u8]>) -> Result<String, TableError> {
    Table::read(bytes.as_ref(), Conventions::default()).map(|(table, _)| table.to_csv())
}

/// The table, or the message.
fn outcome(text: &str) -> String {
    read(text).unwrap_or_else(|error| error.to_string())
}

#[test]
fn every_way_of_saving_gives_the_same_table() {
    for text in [
        CLEAN,
        "\u{feff}day;pop\r\n0;1,5\r\n2;NA\r\n31;1.200\r\n",
        "sep=;\rday;pop;\r0;1,5;\r;;\r2;-;\r31;1 200;\r",
        "day\tpop\n0\t1.5\n\n2\t\n31\t1,200\n",
        "  day    pop\n    0    1,5\n    2    n/a\n   31   1200\n",
        "Blowflies, 1954, cage 2\n# counted by hand\n\n\"day\",\"pop\"\n(d),(flies)\n\
         \"0\",\"1.5\"\n2,NaN\n31,1.2e3\nSource: a paper\n",
        "# day pop\n0 1.5\n2 ?\n31 1200\n",
        "\"\",\"day\",\"pop\"\n\"1\",0,1.5\n\"2\",2,NA\n\"3\",31,1200\n",
        "site,day,pop\nnorth field,0,1.5\nnorth field,2,\nnorth field,31,1200\n",
        "day,pop\n2024-01-01,1.5\n2024-01-03T00:00:00,\n2024-02-01,1200\n",
        "day,pop\n15/01/2024,1.5\n17/01/2024,\n15/02/2024,1200\n",
        "day,pop\n1/15/2024 12:00 AM,1.5\n1/17/2024,\n2/15/2024,1200\n",
        "day;pop\n01.01.2024;1,5\n03.01.2024;\n1 Feb 2024;1200\n",
    ] {
        assert_eq!(outcome(text), CLEAN, "{text}");
    }
}

#[test]
fn a_table_is_read_in_any_encoding() {
    let utf16: Vec<u8> = CLEAN.encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_eq!(read([&[0xff, 0xfe], &utf16[..]].concat()).unwrap(), CLEAN);
    assert_eq!(read(utf16).unwrap(), CLEAN);

    let russian = "день;численность популяции\n0;5\n";
    assert_eq!(
        read(encoding_rs::WINDOWS_1251.encode(russian).0).unwrap(),
        russian.replace(';', ",")
    );
}

#[test]
fn columns_without_a_header_are_given_names() {
    assert_eq!(outcome("0,1.5\n2,3\n"), "time,column2\n0,1.5\n2,3\n");
}

#[test]
fn what_could_be_misread_is_refused_with_its_cause() {
    for (text, cause) in [
        (
            "day;pop\n0;1,234\n1;2,345\n",
            "line 2: `1,234` is ambiguous",
        ),
        (
            "day,pop\n01/02/2024,1\n01/03/2024,2\n",
            "the day or the month",
        ),
        ("day,pop\n0,1,5\n1,2,5\n", "semicolons"),
        ("day,pop\n0,1\n1,lots\n2,3\n", "line 3: `lots`"),
        ("day,pop\n0,1\n#DIV/0!,2\n2,3\n", "line 3: `#DIV/0!`"),
        ("day,pop\n0,1\n,2\n2,3\n", "line 3 has values but no time"),
        ("day a b\n0 1 2\n1 5\n2 3 4\n", "line 3 has 2 cells"),
        ("day;pop\n0;1.5\n1;2,5\n", "line 3"),
        ("day,a,b\n1/2/24,1,2\n", "four-digit year"),
        ("pop\n1\n2\n", "no table"),
        ("", "no table"),
        ("PK\u{3}\u{4}", "spreadsheet"),
    ] {
        let message = read(text).expect_err(text).to_string();
        assert!(message.contains(cause), "{text}: {message}");
    }
}

#[test]
fn a_header_that_may_be_a_mistyped_row_gets_a_remark() {
    let remarks = |text: &str| {
        let (_, remarks) = Table::read(text.as_bytes(), Conventions::default()).unwrap();
        remarks.concat()
    };
    assert!(remarks("day,pop\nabout 1,3\n2,8\n").contains("line 2 is taken as the header"));
    assert_eq!(remarks("day,1\n2,8\n"), "");
    assert_eq!(remarks("Flies,adults\nday,pop\n2,8\n"), "");
}

#[test]
fn a_convention_settles_an_ambiguous_file() {
    let conventions = Conventions {
        decimal: Some(Decimal::Comma),
        dates: Some(DateOrder::MonthFirst),
    };
    let text = b"d;n\n01/02/2024;1,234\n01/03/2024;2\n";
    let (table, _) = Table::read(text, conventions).unwrap();
    assert_eq!(table.to_csv(), "d,n\n0,1.234\n1,2\n");
}

#[test]
fn a_header_is_never_written_as_a_formula() {
    assert_eq!(
        read("t,=cmd(),\"a \"\"b\"\", c\"\n0,1,2\n").unwrap(),
        "t,'=cmd(),\"a \"\"b\"\", c\"\n0,1,2\n"
    );
}
