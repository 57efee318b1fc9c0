//! The buffer that all output goes through, and how colours, numbers, IDSes and escaped text are appended to it.

pub mod colour;
mod cutting;
mod escape;
mod ids;
mod json_values;
mod numbers;
mod out;
mod palette;

pub use colour::{FAINT, HEADING, LINE, MATCH, RESET, SOURCE};
pub use cutting::{cut_list, cut_readings, cut_to_width};
pub use escape::{push_in_column, push_on_one_line};
pub use ids::{
    Depth, has_ids_structure, is_named_by_key, push_ids, push_ids_unless_key, push_ids_with_cache,
};
pub use json_values::{JsonObject, push_array, push_code_point_list, push_list, push_string, push_text};
pub use numbers::{push_code_points, push_number};
pub use out::{Out, WriteError, WriteResult};
pub use palette::{Paint, Palette};
