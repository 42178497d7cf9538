mod cases;
mod host;
mod losses;
mod random_orders;
mod renewal;
mod tabs;
mod workers;
