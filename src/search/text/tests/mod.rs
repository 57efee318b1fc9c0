mod lines;
mod phrases;
mod support;
