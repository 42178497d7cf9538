//! Binary files: workbooks, Parquet, NumPy, and names in old zip archives.

use super::*;

macro_rules! fixture {
    ($name:literal) => {
        &[($name, &include_bytes!(concat!("../../../tests/fixtures/", $name))[..])]
    };
}

#[test]
fn parquet_is_a_table_with_nulls_durations_and_timestamps() {
    for file in [fixture!("probe.snappy.parquet"), fixture!("probe.zstd.parquet")] {
        let read = dataset(file);
        assert_eq!(series(&read), [4.5, LOST, 6.0]);
        assert_eq!(read.entries[0].samples.timeline().unwrap().seconds(), 2.0);
    }
}

#[test]
fn parquet_keeps_the_units_of_nested_durations_and_the_nanoseconds_of_old_timestamps() {
    for file in
        [fixture!("nested.parquet"), fixture!("int96.parquet"), fixture!("interval.parquet")]
    {
        assert_eq!(series(&dataset(file)), [4.5, 6.25, 12.0], "{}", file[0].0);
    }
}

#[test]
fn numpy_arrays_that_follow_each_other_are_all_read() {
    let [(name, once)] = fixture!("delays.npy");
    assert_eq!(series(&dataset(&[(name, &once.repeat(2))])), [4.1, LOST, 6.3].repeat(2));
}

#[test]
fn numpy_floats_keep_their_decimals() {
    assert_eq!(series(&dataset(fixture!("delays.npy"))), [4.1, LOST, 6.3]);
}

#[test]
fn numpy_durations_are_read_in_their_unit_but_not_in_a_multiple_of_one() {
    let file = |unit: &str| {
        let header = format!("{{'descr': '<m8[{unit}]', 'fortran_order': False, 'shape': (1,), }}");
        let length = (header.len() as u16).to_le_bytes();
        [b"\x93NUMPY\x01\0", &length[..], header.as_bytes(), &500_i64.to_le_bytes()].concat()
    };
    assert_eq!(series(&dataset(&[("a.npy", &file("us"))])), [0.5]);
    assert!(read_with(&[("a.npy", &file("100ms"))], &Overrides::default()).is_err());
}

#[test]
fn a_damaged_binary_file_is_refused() {
    for [(name, bytes)] in [fixture!("probe.zstd.parquet"), fixture!("delays.npy")] {
        assert!(read_with(&[(name, &bytes[..bytes.len() - 5])], &Overrides::default()).is_err());
    }
}

#[test]
fn a_workbook_gives_its_number_formats_unit_without_hidden_and_summary_sheets() {
    let read = dataset(fixture!("sheets.xlsx"));
    assert_eq!(series(&read), [4.5, 6.0]);
    assert!(
        ["Old", "Summary"].iter().all(|sheet| notes(&read).contains(sheet)),
        "{}",
        notes(&read)
    );
}

#[test]
fn a_formula_with_no_result_is_a_question() {
    let error = read_with(fixture!("formulas.xlsx"), &Overrides::default()).unwrap_err();
    assert!(error.to_string().contains("formula") && error.faults[0].question.is_some(), "{error}");
}

#[test]
fn names_in_an_old_zip_meet_their_price_list() {
    for (name, legacy) in
        [("Zürich", &b"Z\x81rich"[..]), ("東京都心", b"\x93\x8c\x8b\x9e\x93\x73\x90\x53")]
    {
        let (prices, blank) =
            (format!("segment,option,cost\nCore,{name},7\n"), "#".repeat(legacy.len()));
        let mut zip =
            zipped(&[("prices.csv", prices.as_bytes()), (&format!("Core/{blank}.txt"), b"1\n2\n")]);
        while let Some(at) = zip.windows(blank.len()).position(|part| part == blank.as_bytes()) {
            zip[at..at + legacy.len()].copy_from_slice(legacy);
        }
        let entry = dataset(&[("upload.zip", &zip)]).entries.remove(0);
        assert_eq!((&*entry.option, entry.cost), (name, Some(7.0.into())));
    }
}
