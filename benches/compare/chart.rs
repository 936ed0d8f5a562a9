//! The leads in the first table of docs/performance.md, as docs/images/performance.svg.

use crate::common::in_project;

struct Bar {
    title: String,
    peer: String,
    lead: f64,
    goal: Option<f64>,
}

const AXIS_WIDTH: f64 = 290.0;
const TOP: f64 = 58.0;
const PITCH: f64 = 22.0;
/// Enough for the average letter of a wide font.
const LETTER: f64 = 7.0;

/// The chart brings its own background, so that it is legible on a page of either kind.
const STYLE: &str = "text{font:13px sans-serif;fill:#1f2328}.back{fill:#fff}.bar{fill:#54aeff}\
    .goal{fill:#1f2328}line{stroke:#d1d9e0}@media(prefers-color-scheme:dark){text,.goal{fill:#e6edf3}\
    .back{fill:#0d1117}.bar{fill:#1f6feb}line{stroke:#3d444d}}";

pub fn draw() -> Result<(), String> {
    let (page, picture) = ("docs/performance.md", "docs/images/performance.svg");
    let text = std::fs::read_to_string(in_project(page)).map_err(|error| error.to_string());
    let bars = text.and_then(|text| bars(&text)).map_err(|error| format!("{page}: {error}"))?;
    std::fs::write(in_project(picture), svg(&bars)).map_err(|error| format!("{picture}: {error}"))
}

/// A cell's words, without emphasis or the targets of links.
fn plain(cell: &str) -> String {
    let mut pieces = cell.trim().split("](");
    let first = pieces.next().into_iter();
    let words = first.chain(pieces.map(|piece| piece.split_once(')').map_or(piece, |cut| cut.1)));
    words.collect::<String>().replace(['[', '*', '`'], "")
}

/// The number that a cell starts with.
fn number(cell: &str) -> Option<f64> {
    let digits = cell.chars().take_while(|&c| c.is_ascii_digit() || c == '.' || c == ',');
    digits.filter(|&c| c != ',').collect::<String>().parse().ok().filter(|&number| number > 0.0)
}

/// "Box2D 2.4 6.25 µs" less its time.
fn name(peer: &str) -> &str {
    match peer.rsplitn(3, ' ').collect::<Vec<_>>()[..] {
        ["ns" | "µs" | "ms" | "s", time, name] if number(time).is_some() => {
            name.trim_end_matches(',')
        }
        _ => peer,
    }
}

/// One for each line of the first table that has a lead.
fn bars(page: &str) -> Result<Vec<Bar>, String> {
    let is_table = |line: &&str| line.starts_with('|');
    let table = page.lines().skip_while(|line| !is_table(line)).take_while(is_table);
    let mut lines = table.map(|line| line.split('|').skip(1).map(plain).collect::<Vec<_>>());
    let titles = lines.next().unwrap_or_default();
    let mut bars = Vec::new();
    for cells in lines.skip(1) {
        let cell = |title: &str| {
            let cell = titles.iter().zip(&cells).find(|column| column.0 == title);
            cell.map(|column| &**column.1).ok_or(format!("{} has no \"{title}\"", cells[0]))
        };
        let (title, lead) = (cell("Work")?, cell("Lead")?);
        if !lead.is_empty() {
            bars.push(Bar {
                title: title.into(),
                peer: name(cell("Fastest peer")?).into(),
                lead: number(lead).ok_or(format!("the lead of {title} is not a number"))?,
                goal: cell("Goal").ok().and_then(number),
            });
        }
    }
    if bars.is_empty() { Err("its first table has no leads".into()) } else { Ok(bars) }
}

fn text(x: f64, y: f64, anchor: &str, words: &str) -> String {
    let words = words.replace('&', "&amp;").replace('<', "&lt;");
    format!(r#"<text x="{x:.0}" y="{y}" text-anchor="{anchor}">{words}</text>"#)
}

fn svg(bars: &[Bar]) -> String {
    let leads = || bars.iter().flat_map(|bar| [bar.lead, bar.goal.unwrap_or(1.0)]);
    let (least, most) = (leads().fold(1.0, f64::min), leads().fold(10.0, f64::max));
    let room = |words: &str| LETTER * words.chars().count() as f64 + 20.0;
    let start = bars.iter().map(|bar| room(&bar.title)).fold(200.0, f64::max);
    let x = |lead: f64| start + AXIS_WIDTH * (lead / least).ln() / (most / least).ln();
    let label = |bar: &Bar| {
        let decimals = usize::from(bar.lead < 10.0);
        let beyond = x(bar.lead.max(bar.goal.unwrap_or(1.0)).max(1.0)) + 7.0;
        (beyond, format!("{:.decimals$}× {}", bar.lead, bar.peer))
    };
    let width = bars.iter().map(label).map(|(x, words)| x + room(&words));
    let width = width.fold(start + AXIS_WIDTH + 30.0, f64::max).round();
    let bottom = TOP + PITCH * bars.len() as f64;
    let height = bottom + 30.0;

    let heading = "How many times as fast gpci is as the fastest peer";
    let has_goals = bars.iter().any(|bar| bar.goal.is_some());
    let key =
        if has_goals { "Logarithmic scale; a stroke marks the goal" } else { "Logarithmic scale" };
    let mut svg = vec![
        format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}" role="img">"#
        ),
        format!("<title>{heading}</title><style>{STYLE}</style>"),
        r#"<rect class="back" width="100%" height="100%" rx="6"/>"#.into(),
        text(width / 2.0, 24.0, "middle", heading),
        text(width / 2.0, 44.0, "middle", key),
    ];
    let steps: &[f64] = if most / least > 300.0 { &[1.0] } else { &[1.0, 3.0] };
    let ticks = (0..7).flat_map(|power| steps.iter().map(move |step| step * 10f64.powi(power)));
    for tick in ticks.filter(|&tick| tick <= most) {
        svg.push(format!(r#"<line x1="{0:.0}" x2="{0:.0}" y1="{TOP}" y2="{bottom}"/>"#, x(tick)));
        svg.push(text(x(tick), bottom + 18.0, "middle", &format!("{tick}×")));
    }
    for (index, bar) in bars.iter().enumerate() {
        let middle = TOP + PITCH * (index as f64 + 0.5);
        let rectangle = |class: &str, left: f64, width: f64, height: f64| {
            let y = middle - height / 2.0;
            format!(
                r#"<rect class="{class}" x="{left:.0}" y="{y}" width="{width:.0}" height="{height}"/>"#
            )
        };
        let (left, right) = (x(bar.lead.min(1.0)), x(bar.lead.max(1.0)));
        let (beyond, words) = label(bar);
        svg.push(text(start - 10.0, middle + 4.0, "end", &bar.title));
        svg.push(rectangle("bar", left, (right - left).max(1.0), 14.0));
        svg.extend(bar.goal.map(|goal| rectangle("goal", x(goal) - 1.0, 2.0, 18.0)));
        svg.push(text(beyond, middle + 4.0, "start", &words));
    }
    svg.join("\n") + "\n</svg>\n"
}
