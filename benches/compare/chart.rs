//! The leads, as docs/images/performance.svg.

pub struct Bar<'a> {
    pub title: &'a str,
    pub peer: &'a str,
    pub lead: f64,
}

const WIDTH: f64 = 910.0;
/// Where the axis starts and ends.
const AXIS: (f64, f64) = (420.0, 750.0);
const TOP: f64 = 44.0;
const PITCH: f64 = 24.0;

/// The chart brings its own background, so that it is legible on a page of either kind.
const STYLE: &str = "text{font:13px sans-serif;fill:#1f2328}.back{fill:#fff}.bar{fill:#0969da}line{stroke:#d1d9e0}\
    @media(prefers-color-scheme:dark){text{fill:#e6edf3}.back{fill:#0d1117}.bar{fill:#4493f8}line{stroke:#3d444d}}";

pub fn write(bars: &[Bar]) -> std::io::Result<()> {
    let least = bars.iter().map(|bar| bar.lead).fold(1.0, f64::min);
    let most = bars.iter().map(|bar| bar.lead).fold(10.0, f64::max);
    let x = |lead: f64| AXIS.0 + (AXIS.1 - AXIS.0) * (lead / least).ln() / (most / least).ln();
    let text = |x: f64, y: f64, anchor: &str, words: &str| {
        format!(r#"<text x="{x:.0}" y="{y}" text-anchor="{anchor}">{words}</text>"#)
    };
    let bottom = TOP + PITCH * bars.len() as f64;
    let height = bottom + 30.0;
    let heading = "How many times as fast gpci is as the fastest peer (logarithmic scale)";
    let mut svg = vec![
        format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH} {height}" role="img">"#
        ),
        format!("<title>{heading}</title><style>{STYLE}</style>"),
        r#"<rect class="back" width="100%" height="100%" rx="6"/>"#.into(),
        text(WIDTH / 2.0, 26.0, "middle", heading),
    ];
    for tick in
        [1.0, 2.0, 5.0, 10.0, 20.0, 50.0, 100.0, 200.0].into_iter().filter(|&tick| tick <= most)
    {
        svg.push(format!(r#"<line x1="{0:.0}" x2="{0:.0}" y1="{TOP}" y2="{bottom}"/>"#, x(tick)));
        svg.push(text(x(tick), bottom + 18.0, "middle", &format!("{tick}×")));
    }
    for (index, bar) in bars.iter().enumerate() {
        let y = TOP + PITCH * index as f64 + 4.0;
        let (left, right) = (x(bar.lead.min(1.0)), x(bar.lead.max(1.0)));
        let width = right - left;
        svg.push(text(AXIS.0 - 10.0, y + 13.0, "end", bar.title));
        svg.push(format!(
            r#"<rect class="bar" x="{left:.0}" y="{y}" width="{width:.0}" height="16"/>"#
        ));
        svg.push(text(right + 6.0, y + 13.0, "start", &format!("{:.1}× {}", bar.lead, bar.peer)));
    }
    let folder = crate::common::in_project("docs/images");
    std::fs::create_dir_all(&folder)?;
    std::fs::write(folder.join("performance.svg"), svg.join("\n") + "\n</svg>\n")
}
