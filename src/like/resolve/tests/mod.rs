mod finding;
mod solving;
