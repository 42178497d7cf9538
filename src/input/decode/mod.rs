//! Zips, binary tables, old code pages, links and the less common tools' output. Their code is large, so the page loads
//! this part only when a file needs it, and the rest of the reader reaches it through a [`Decoder`].

mod archive;
mod arrow_schema;
mod code_page;
mod link;
mod message;
mod npy;
mod parquet;
mod parquet_times;
pub(super) mod sheet;
mod workbook;
mod workbook_kind;
mod zstd_pages;

pub use archive::Archive;
pub use message::{Container, Decoded, Decoder, Failure, Formulas, Order, Output, Sheet, damaged};

pub fn decode(order: Order, bytes: Vec<u8>) -> Decoded {
    let sheets = match order {
        Order::Tables { container, room } => tables(container, room, bytes)?,
        Order::Link => link::pack(&bytes)?,
        Order::LegacyText => vec![code_page::text(&bytes)],
        Order::Unzip { room } => return archive::open(bytes, room).map(Output::Archive),
        Order::Read(commission) => {
            return Ok(Output::Read(commission.carry_out(&String::from_utf8_lossy(&bytes)).into()));
        }
    };
    Ok(Output::Sheets(sheets))
}

fn tables(container: Container, room: u64, bytes: Vec<u8>) -> Decoded<Vec<Sheet>> {
    let attempt = move || match container {
        Container::Xlsx(formulas) => workbook::xlsx(&bytes, formulas, room),
        Container::Ods => workbook::ods(&bytes, room),
        Container::Parquet => parquet::read(bytes.into(), room),
        Container::Npy => npy::read(&bytes, room),
    };
    // The libraries assert what a damaged file need not keep to.
    std::panic::catch_unwind(attempt)
        .unwrap_or_else(|_| Err(damaged("its parts don't fit together")))
}
