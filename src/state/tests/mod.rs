mod host;
mod losses;
mod random_orders;
mod workers;
