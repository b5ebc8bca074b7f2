//! Rendered files, and the scenes that they carry.

use crate::folder::Folder;

#[test]
fn an_exported_picture_opens_as_its_scene() {
    let folder = Folder::empty();
    let source = "troshkina-2 --set α=8.123456789012345";
    for (name, signature) in [
        ("a.svg", &b"<svg"[..]),
        ("a.png", b"\x89PNG"),
        ("a.pdf", b"%PDF"),
    ] {
        folder.succeed(&format!("render {source} --dpi 48 --caption -o {name}"));
        assert!(folder.read(name).starts_with(signature), "{name}");
    }

    let solution = |source: &str| folder.succeed(&format!("run {source} --until 3")).out;
    let wanted = solution(source);
    assert_eq!(solution("a.svg"), wanted);
    assert_eq!(solution("a.png"), wanted);
}

#[test]
fn a_width_alone_fits_and_a_size_that_is_too_small_is_reported() {
    let folder = Folder::empty();
    let fitting = folder.succeed("render verhulst --size 8.5cm --font-size 7 --grey -o a.svg");
    assert_eq!(fitting.err, "");
    assert!(String::from_utf8_lossy(&folder.read("a.svg")).contains(r#"width="85mm""#));

    let cramped = folder.succeed("render verhulst --size 85x30mm -o b.pdf");
    assert!(cramped.err.contains("does not fit 85x30mm"));
}
