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
