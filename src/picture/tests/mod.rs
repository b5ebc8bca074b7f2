//! Pictures hold what the mathematics says: in their figures (`views`) and in words (`status`).

mod status;
mod support;
mod views;

pub use self::support::picture;
