//! A struct for each variant of [`Plot`], with the same name and the same fields.
//!
//! A variant is not a type, so it cannot implement a trait. These can. Their fields are documented
//! in the list `with_plots`.

use crate::scene::{Plot, with_plots};

pub trait Settings {
    fn to_plot(&self) -> Plot;
}

macro_rules! define_settings {
    ($(
        $(#[$kind_attribute:meta])*
        $kind:ident $({ $($(#[$attribute:meta])* $field:ident: $type:ty),* $(,)? })?
    ),* $(,)?) => {$(
        pub struct $kind {
            $($(pub $field: $type,)*)?
        }

        impl Settings for $kind {
            fn to_plot(&self) -> Plot {
                Plot::$kind { $($($field: self.$field.clone(),)*)? }
            }
        }
    )*};
}
with_plots!(define_settings);
