// The crate exports almost nothing, so the benchmarks and the fuzzer compile its modules in.
#[path = "../../src/analyze/mod.rs"]
mod analyze;
#[path = "../../src/eval/mod.rs"]
mod eval;
#[path = "../../src/figure/mod.rs"]
mod figure;
#[path = "../../src/format.rs"]
mod format;
#[path = "../../src/language/mod.rs"]
mod language;
#[path = "../../src/limits.rs"]
mod limits;
#[path = "../../src/scene/mod.rs"]
mod scene;
#[path = "../../src/solve/mod.rs"]
mod solve;
