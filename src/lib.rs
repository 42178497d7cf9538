mod confidence;
mod deadline;
mod model;
mod normal;
mod random;
mod search;
#[cfg(test)]
mod testing;
