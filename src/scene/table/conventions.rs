//! What a table may leave open, and the user's answers.
//!
//! The comments on the values and on the fields are also the command line's help.

#[derive(Clone, Copy, Debug, PartialEq, clap::ValueEnum)]
pub enum Decimal {
    /// 1,234.5
    Point,
    /// 1.234,5
    Comma,
}

#[derive(Clone, Copy, Debug, PartialEq, clap::ValueEnum)]
pub enum DateOrder {
    /// 31/12/2024
    DayFirst,
    /// 12/31/2024
    MonthFirst,
}

/// Answers for what a file leaves open.
#[derive(Clone, Copy, Debug, Default, clap::Args)]
pub struct Conventions {
    /// The decimal mark, where the table leaves it open
    #[arg(long, value_enum)]
    pub decimal: Option<Decimal>,
    /// The order in dates such as 01/02/2024
    #[arg(long, value_enum)]
    pub dates: Option<DateOrder>,
}

/// Which convention would settle an error.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Question {
    Decimal,
    Dates,
}
