//! Pictures hold what the mathematics says: in their figures (`views`) and in words (`status`).
//! Their slow work can finish (`slots`).

mod slots;
mod status;
mod support;
mod views;

pub use self::support::picture;
mod diagram;
mod first_pictures;
mod new_views;
mod numbers;
mod pages;
