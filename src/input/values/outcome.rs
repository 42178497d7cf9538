//! The words by which tools say that a packet arrived, was lost, or was never measured.

use super::name::has_word;

/// Phrases that mean a loss wherever they stand, in lower case. They keep to ASCII where they can,
/// since a console's code page is often guessed wrongly.
const FAILURES: [&str; 17] = [
    // English
    "timed out|time out|time-out|timeout|timedout|unreachable|general failure|transmit failed|expired|exceeded|no route|is down|no response|no reply|no answer|not reachable|refused|reset by|unknown host|not find host|cannot resolve|bad address|name resolution|not known|prohibited|filtered|needs to be fragmented|frag needed|too long|buffer space|not permitted",
    // German
    "berschreitung|nicht erreichbar|allgemeiner fehler|fehler bei der|abgelaufen|nicht finden|keine antwort",
    // French
    "attente de la demande|impossible de joindre|inaccessible|injoignable|faillance g|chec de la transmission|pas pu trouver|pas de réponse",
    // Spanish
    "tiempo de espera|inaccesible|inalcanzable|error general|error en la trans|no pudo encontrar|sin respuesta",
    // Italian
    "richiesta scaduta|non raggiungibile|errore generale|trasmissione non riuscita|impossibile trovare",
    // Portuguese
    "esgotado|esgotou|expirou|inacess|inalcan|falha geral|falha na trans",
    // Dutch
    "niet bereikbaar|onbereikbaar|algemene fout",
    // Polish
    "limit czasu|nieosi|d ogólny",
    // Czech
    "limit žádosti|vypršel|není dostupn|nedostupn",
    // Nordic
    "tidsgr|gjorde timeout|tidsavbr|aikakatkai",
    // Hungarian
    "határidőn|nem érhető",
    // Turkish
    "zaman a|ulaşılam|genel hata",
    // Russian and Ukrainian
    "превышен|недоступ|общий сбой|сбой передачи|не удалось|нет ответа|перевищено|час очікування",
    // Simplified Chinese
    "超时|无法访问|不可达|一般故障|常见故障|传输失败|找不到主机",
    // Traditional Chinese
    "逾時|無法連線|一般失敗|傳輸失敗",
    // Japanese
    "タイムアウト|到達できません|届きません|一般エラー|転送に失敗|見つかりません|期限切れ",
    // Korean
    "만료|연결할 수 없|일반 오류|전송하지 못",
];

const LOST: &str = "lost loss drop dropped inf +inf infinity ∞ * fail failed failure error err down unreach noreply noresponse packetloss packetlost verloren perdu perdido";
const ARRIVED: &str = "ok okay up success successful succeeded reply replied response received recv pass passed true yes alive reachable good done complete completed delivered connected open online ack acked answered healthy valid normal noerror erfolg erfolgreich 成功 正常 在线";

fn letters(cell: &str) -> String {
    cell.chars().filter(|c| !" _-.".contains(*c)).flat_map(char::to_lowercase).collect()
}

/// Whether a line or message tells of a probe that failed.
pub fn tells_of_failure(text: &str) -> bool {
    let lower = text.to_lowercase().replace('_', " ");
    FAILURES.iter().flat_map(|language| language.split('|')).any(|phrase| lower.contains(phrase))
}

/// For a cell that stands where a delay could. It is strict, since such a cell may be a heading.
pub fn means_lost(cell: &str) -> bool {
    const PHRASES: &str = "timeout timedout requesttimedout requesttimeout unreachable hostunreachable destinationhostunreachable lost loss drop dropped inf +inf infinity ∞ * noreply noresponse";
    cell.len() < 32 && !cell.starts_with('-') && has_word(PHRASES, &letters(cell))
}

/// Whether a status says that the packet arrived; `None` for a word that is not known.
pub fn arrived(status: &str) -> Option<bool> {
    let word = letters(status);
    if has_word(ARRIVED, &word) {
        return Some(true);
    }
    let failed = has_word(LOST, &word)
        || has_word(
            "false no ko nok offline disconnected closed dead rejected aborted cancelled 离线 失败 失敗",
            &word,
        )
        || ["fail", "error", "nonhttp", "exception"].iter().any(|part| word.contains(part))
        || tells_of_failure(status);
    failed.then_some(false)
}

pub fn means_missing(cell: &str) -> bool {
    const WORDS: [&str; 14] = [
        "",
        "na",
        "n/a",
        "#n/a",
        "<na>",
        "nan",
        "nat",
        "null",
        "nil",
        "none",
        "undefined",
        "-",
        "–",
        "—",
    ];
    WORDS.iter().any(|word| word.eq_ignore_ascii_case(cell))
}

pub fn truth(cell: &str) -> Option<bool> {
    let is = |words: [&str; 9]| words.iter().any(|word| word.eq_ignore_ascii_case(cell));
    let yes = is(["true", "1", "1.0", "yes", "y", "t", "ok", "wahr", "vrai"]);
    (yes || is(["false", "0", "0.0", "no", "n", "f", "ko", "falsch", "faux"])).then_some(yes)
}
