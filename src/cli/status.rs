//! Exit statuses, as grep has them.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    /// For a search, an entry was selected.
    Success = 0,
    NothingSelected = 1,
    Trouble = 2,
}

impl Status {
    pub fn unless_trouble(trouble: bool) -> Status {
        if trouble { Status::Trouble } else { Status::Success }
    }
}
