//! Reading and writing the bytes of a file.

use std::fs;
use std::path::Path;

use crate::scene::{files, source};

#[test]
fn a_model_is_read_in_any_encoding_and_line_end() {
    let text = "param α = 2 \"рост\"\ninit x = 1\nx' = α\n";
    let marked = |line_end: &str| format!("\u{feff}{}", text.replace('\n', line_end));
    let utf_16 = marked("\r\n")
        .encode_utf16()
        .flat_map(u16::to_be_bytes)
        .collect();
    let utf_8 = marked("\r").into_bytes();

    for bytes in [utf_16, utf_8] {
        let opened = source::from_bytes(Path::new("a.model"), &bytes).unwrap();
        assert_eq!(opened.document.into_scene().model, text);
    }
}

#[test]
fn a_failed_write_leaves_the_old_file() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.ron");
    files::write(&path, b"old").unwrap();
    let mut permissions = fs::metadata(&path).unwrap().permissions();
    permissions.set_readonly(true);
    fs::set_permissions(&path, permissions).unwrap();

    assert!(files::write(&path, b"new").is_err());
    assert!(files::write(&folder.path().join("missing/a.ron"), b"new").is_err());

    assert_eq!(fs::read(&path).unwrap(), b"old");
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
}
