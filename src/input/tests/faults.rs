use super::*;

#[track_caller]
fn assert_mentions(text: &str, words: &[&str]) {
    let message = refusal(text).to_string();
    assert!(words.iter().all(|word| message.contains(word)), "{message}");
}

#[test]
fn every_fault_is_listed_with_its_file_line_and_value() {
    let text = "Title\r\n\r\nsegment,option,cost,delay\r\nA,x,1,2.S\r\n\r\nA,x,1,-3\r\nA,x,2,4\r\nA,y,free,4\r\nB,,1,4\r\nB,z,1,4,5\r\n";
    assert_mentions(
        text,
        &[
            "data.csv, line 4: The delay “2.S” is not a number. Write",
            "line 6: The delay “-3” is negative",
            "line 7: “x” has the cost 2 here, but 1 above",
            "line 8: The cost “free”",
            "line 9: This row names no option",
            "line 10: This row has more cells",
        ],
    );
}

#[test]
fn what_would_be_misread_is_refused() {
    assert_mentions("", &["empty"]);
    assert_mentions("segment,option,cost,delay\n", &["empty"]);
    assert_mentions("7.O\n5\n6\n", &["line 1", "7.O"]);
    assert_mentions("delay;id\n1.5;a\n2,5;b\n", &["line 3", "one mark"]);
    assert_mentions("segment,option,cost,delay\nA,x,$4,1\nA,y,€4,1\n", &["one currency"]);
    assert_mentions("segment,option,cost,delay\nA,x,4k,1\n", &["4k"]);
    assert_mentions("delay,note\n1,\"oops\n2,fine\n3,fine\n", &["line 2", "never closes"]);
    assert_mentions("delay\n5 min\n", &["5 min"]);
    assert_mentions("delay,count\n,90\n2,10\n", &["line 2", "a count but no delay"]);
    assert_mentions("delay,count\n1,\n2,\n", &["counts holds no numbers"]);
    assert_mentions("delay\n1766300000000\n", &["timestamps"]);
    assert_mentions("bin_edges\n1\n2\n3\n", &["histogram"]);
    assert_mentions("[{\"delay\": 5}", &["JSON", "breaks off"]);
}

#[test]
fn true_ambiguity_is_a_question_that_an_override_answers() {
    let none = Overrides::default;
    let columns = Question::ColumnOrAll(vec!["latency_up".into(), "latency_down".into()]);
    for (text, question, answer, longest) in [
        (
            "latency_up,latency_down\n1,7\n2,5\n",
            columns,
            Overrides { column: Some("LATENCY_DOWN".into()), ..none() },
            7.0,
        ),
        (
            "id,delay\na,\"1,250\"\n",
            Question::DecimalMark,
            Overrides { decimal: Some(DecimalMark::Comma), ..none() },
            1.25,
        ),
        ("delay (?s)\n1500\n", Question::Unit, Overrides { unit: Some(Unit::Us), ..none() }, 1.5),
        (
            "1 30\n2 50\n3 9\n",
            Question::Shape,
            Overrides { read_as: Some(Shape::Histogram), ..none() },
            4.0,
        ),
        (
            "1 30\n2 50\n3 9\n",
            Question::Shape,
            Overrides { read_as: Some(Shape::Samples), ..none() },
            50.0,
        ),
        (
            "2,30\n4,50\n6,9\n",
            Question::DecimalMark,
            Overrides { decimal: Some(DecimalMark::Point), ..none() },
            8.0,
        ),
    ] {
        assert_eq!(refusal(text).faults[0].question, Some(question), "{text}");
        assert_eq!(
            read_with(&[("a", text.as_bytes())], &answer).unwrap().entries[0].samples.max(),
            longest,
            "{text}"
        );
    }
}

#[test]
fn input_past_a_limit_is_refused_by_name() {
    let rows = |row: fn(usize) -> String| {
        "segment,option,cost,delay\n".to_owned() + &(0..1001).map(row).collect::<String>()
    };
    assert_mentions(&rows(|n| format!("s{n},x,1,1\n")), &["1,000 segments"]);
    assert_mentions(&rows(|n| format!("s,x{n},1,1\n")), &["1,000 options"]);
    assert_mentions(
        "PING a (a) 56(84) bytes\n4000000000 packets transmitted\n",
        &["20 million samples"],
    );

    // A zip's directory says how large each entry is, 24 bytes into its record.
    let mut archive = zipped(&[("big.csv", CLEAN.as_bytes())]);
    let size = archive.windows(4).position(|bytes| bytes == b"PK\x01\x02").unwrap() + 24;
    for (claimed, complaint) in [(300_u32 << 20, "256 MB"), (10, "damaged")] {
        archive[size..size + 4].copy_from_slice(&claimed.to_le_bytes());
        assert!(
            read_with(&[("a.zip", &archive)], &Overrides::default())
                .unwrap_err()
                .to_string()
                .contains(complaint)
        );
    }

    let repeated = r#"<table:table table:name="a"><table:table-row table:number-rows-repeated="1000000">
        <table:table-cell table:number-columns-repeated="90" office:value-type="float" office:value="1"/></table:table-row>"#;
    let book = zipped(&[
        ("mimetype", b"application/vnd.oasis.opendocument.spreadsheet"),
        ("content.xml", repeated.as_bytes()),
    ]);
    assert!(
        read_with(&[("a.ods", &book)], &Overrides::default())
            .unwrap_err()
            .to_string()
            .contains("20 million")
    );
}
