//! The values of options, checked.

pub fn finite(text: &str) -> Result<f64, &'static str> {
    let number = text.trim().parse().ok().filter(|number: &f64| number.is_finite());
    number.ok_or("expected a finite number, such as 0.5 or 1e-4")
}

pub fn not_negative(text: &str) -> Result<f64, &'static str> {
    Some(finite(text)?).filter(|&number| number >= 0.0).ok_or("it must not be negative")
}

pub fn positive(text: &str) -> Result<f64, &'static str> {
    Some(finite(text)?).filter(|&number| number > 0.0).ok_or("it must be more than 0")
}

pub fn two_parts(text: &str) -> Result<(String, String), &'static str> {
    let (left, right) = text.split_once('=').ok_or("expected two parts with = between them")?;
    Ok((left.trim().into(), right.trim().into()))
}

pub fn class_and_count(text: &str) -> Result<(String, usize), &'static str> {
    let (class, count) =
        text.rsplit_once('=').ok_or("expected a class and a number, as in sky=20")?;
    Ok((class.trim().into(), count.trim().parse().map_err(|_| "the number must be whole")?))
}

pub fn corners(text: &str) -> Result<[f64; 4], &'static str> {
    let numbers = text.split(',').map(finite).collect::<Result<Vec<_>, _>>().unwrap_or_default();
    match numbers[..] {
        [x0, y0, x1, y1] if x0 != x1 && y0 != y1 => Ok([x0, y0, x1, y1]),
        _ => Err("expected two opposite corners, as in -10,-10,30,20"),
    }
}
