//! Tests of whole searches.

mod models;
mod routes;
mod support;
