//! Reads the values of the options that several modes have. Each mode reads its own options itself,
//! and `session::searching` reads those of a search by patterns, such as `--disable-parts`.

mod conditions;
mod fonts;
mod inputs;
mod patterns;
mod pictures;
mod printing;
mod reading;
mod search;
mod set_text;

pub use conditions::conditions;
pub use fonts::{fonts, split_face};
pub use inputs::{DefaultInput, Inputs};
pub use patterns::{leeway, patterns_of_batch, sources_in_options, take_patterns};
pub use pictures::asks_for_pictures;
pub use pictures::output_folder;
pub use printing::{ColourChoice, parse_cooking, shape};
pub use reading::{ToolSettings, check_input_options, refuse_operands, replacements};
pub use search::{SearchSettings, max_count, parse_count};
