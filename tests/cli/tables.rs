//! The commands that print or read tables.

use std::f64::consts::LN_2;

use crate::folder::{Folder, assert_near};

#[test]
fn list_gives_an_id_and_a_title() {
    let run = Folder::empty().succeed("list");
    let mut lines = run.out.lines();
    assert!(lines.any(|line| line.starts_with("troshkina-3\t")));
}

#[test]
fn run_prints_columns_as_the_model_spells_them() {
    let model = "param k = 1\ninit alpha1 = 3\nshow twice = 2*α₁\nevery 0.1: alpha1 = alpha1 + k";
    let folder = Folder::with("a.model", model);
    let run = folder.succeed("run a.model --until 0.3 --step 0.1 --set k=1/2");
    assert_eq!(
        run.out,
        "t,alpha1,twice\n0,3,6\n0.1,3.5,7\n0.2,4,8\n0.3,4.5,9\n"
    );
}

#[test]
fn a_fit_recovers_a_growth_rate_from_a_european_table() {
    let folder = Folder::with("n.csv", "Jahr;n\n1990;1,5\n1991;3\n1992;6\n1994;24\n");
    let clean = folder.succeed("data n.csv").out;
    assert_eq!(clean, "Jahr,n\n1990,1.5\n1991,3\n1992,6\n1994,24\n");

    folder.write("a.model", "param r = 0.1\ninit N = 1\nN' = r*N");
    for scale in ["", "--log"] {
        let fit = folder.json(&format!("fit a.model --data n.csv --free r,N {scale}"));
        assert_near(&fit["values"]["r"], LN_2, 1e-7);
        assert_near(&fit["values"]["N"], 1.5, 1e-6);
    }
}
