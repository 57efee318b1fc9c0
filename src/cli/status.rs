//! Exit statuses, as grep has them.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    /// The work was done. For a search, this means that something was selected.
    Success = 0,
    NothingSelected = 1,
    Trouble = 2,
}
