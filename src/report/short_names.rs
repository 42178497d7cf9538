//! Names that must fit a small space, and still be told apart.

/// `name` in at most `room` characters. What all `siblings` begin with goes first, and then its middle.
pub fn shortened<'a>(name: &str, siblings: impl Iterator<Item = &'a str>, room: usize) -> String {
    if name.chars().count() <= room {
        return name.into();
    }
    let words: Vec<&str> = name.split(' ').collect();
    let in_common = |other: &str| other.split(' ').zip(&words).take_while(|(a, b)| a == *b).count();
    let shared = siblings.filter(|other| *other != name).map(in_common).min().unwrap_or(0);
    let from = |first: usize| {
        if first == 0 { name.into() } else { format!("…{}", words[first..].join(" ")) }
    };
    let last = shared.min(words.len() - 1);
    let rest: Vec<char> = (0..=last)
        .map(from)
        .find(|rest| rest.chars().count() <= room)
        .unwrap_or(from(last))
        .chars()
        .collect();
    if rest.len() <= room {
        return rest.into_iter().collect();
    }
    let (head, tail) = (room / 2, room.saturating_sub(room / 2 + 1));
    rest[..head].iter().chain(&['…']).chain(&rest[rest.len() - tail..]).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_tells_a_name_from_its_siblings_is_kept() {
        let names =
            ["Acme managed wavelength 10G", "Acme managed wavelength 100G", "Acme managed fibre"];
        let short = |room| names.map(|name| shortened(name, names.into_iter(), room));
        assert_eq!(short(18), ["…wavelength 10G", "…wavelength 100G", "Acme managed fibre"]);
        assert_eq!(shortened("Überlandverbindung_Nord_7", [].into_iter(), 13), "Überla…Nord_7");
    }
}
