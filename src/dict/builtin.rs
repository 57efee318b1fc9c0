//! The dictionary in the binary, made by build.rs.

pub const NAME: &str = "han.eids";

pub static TEXT: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/han.eids"));
pub static INDEX: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/han.bvec"));

/// The table behind it, from which `--region` makes other dictionaries.
pub static TABLE: &str = include_str!("../../dicts/ids.txt");
