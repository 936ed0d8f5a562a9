//! The drawing handle.

use std::mem::MaybeUninit;

use libc::{c_char, size_t};

use super::flag::Flag;
use super::movement::gpci_movement;
use super::offset::gpci_offset;
use super::outline::gpci_outline;
use super::pointers::{array, new_handle, preset, required};
use super::scene::{gpci_scene, with_scene};
use super::status::{Failure, Outcome, gpci_status, guard};
use super::text::required_text;
use crate::Drawing;

/// A picture as SVG text, and the names and settings for the next one. It is a result list: reuse it
/// from picture to picture. Each call that draws asks its own question of the scene.
///
/// Text from the caller ends at a NUL, and is copied. It stays text whatever it holds: markup is
/// escaped, control characters are spelt out, and bytes that are not UTF-8 become U+FFFD.
pub struct gpci_drawing(Drawing);

/// The whole body of a function that takes text.
///
/// # Safety
/// `text` is null or ends at a NUL.
unsafe fn set_text(
    drawing: Option<&mut gpci_drawing>,
    (text, name): (*const c_char, &'static str),
    set: impl FnOnce(&mut Drawing, &str) -> crate::Result<()>,
) -> gpci_status {
    guard(|| {
        let drawing = &mut required(drawing, "drawing")?.0;
        // SAFETY: the caller's promise.
        let text = unsafe { required_text(text, name) }?;
        Ok(set(drawing, &text)?)
    })
}

/// Drops the old picture, before anything else in a call can fail.
fn draw(
    drawing: Option<&mut gpci_drawing>,
    draw: impl FnOnce(&mut Drawing) -> Outcome,
) -> gpci_status {
    guard(|| {
        let drawing = &mut required(drawing, "drawing")?.0;
        drawing.discard();
        draw(drawing)
    })
}

/// Makes a drawing with no names and no picture.
#[unsafe(no_mangle)]
pub extern "C" fn gpci_drawing_new(
    out: Option<&mut MaybeUninit<*mut gpci_drawing>>,
) -> gpci_status {
    guard(|| new_handle(out, || Ok(gpci_drawing(Drawing::new()))))
}

/// Names a body. A body with a blank name is called by its number.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpci_drawing_set_name(
    drawing: Option<&mut gpci_drawing>,
    body: u32,
    name: *const c_char,
) -> gpci_status {
    // SAFETY: the handle's rule for text.
    unsafe { set_text(drawing, (name, "name"), |drawing, name| drawing.set_name(body, name)) }
}

/// Forgets every name.
#[unsafe(no_mangle)]
pub extern "C" fn gpci_drawing_clear_names(drawing: Option<&mut gpci_drawing>) -> gpci_status {
    guard(|| required(drawing, "drawing").map(|drawing| drawing.0.clear_names()))
}

/// Sets a line of text to stand under the verdict. At first it is empty.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpci_drawing_set_title(
    drawing: Option<&mut gpci_drawing>,
    title: *const c_char,
) -> gpci_status {
    // SAFETY: the handle's rule for text.
    unsafe { set_text(drawing, (title, "title"), Drawing::set_title) }
}

/// Sets the word to follow lengths, such as "mm". It converts nothing. At first it is empty.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpci_drawing_set_unit(
    drawing: Option<&mut gpci_drawing>,
    unit: *const c_char,
) -> gpci_status {
    // SAFETY: the handle's rule for text.
    unsafe { set_text(drawing, (unit, "unit"), Drawing::set_unit) }
}

/// Makes a movement play again and again, with a pause at its end. At first it plays once.
#[unsafe(no_mangle)]
pub extern "C" fn gpci_drawing_set_repeat(
    drawing: Option<&mut gpci_drawing>,
    repeats: Flag,
) -> gpci_status {
    guard(|| required(drawing, "drawing").map(|drawing| drawing.0.set_repeat(repeats.into())))
}

/// Draws the records of gpci_scene_intersect, each marked by its type, and magnifies the first.
#[unsafe(no_mangle)]
pub extern "C" fn gpci_drawing_intersections(
    drawing: Option<&mut gpci_drawing>,
    scene: Option<&mut gpci_scene>,
) -> gpci_status {
    draw(drawing, |drawing| with_scene(scene, |scene| drawing.intersections(scene).map(drop)))
}

/// Draws the bodies that collide or, if none do, the least gap as a measured line. The status does
/// not say which: ask gpci_scene_collides.
#[unsafe(no_mangle)]
pub extern "C" fn gpci_drawing_check(
    drawing: Option<&mut gpci_drawing>,
    scene: Option<&mut gpci_scene>,
) -> gpci_status {
    draw(drawing, |drawing| with_scene(scene, |scene| drawing.check(scene).map(drop)))
}

/// Animates a movement up to its first contact, or to its end if it is clear. A viewer that cannot
/// animate shows that last instant.
#[unsafe(no_mangle)]
pub extern "C" fn gpci_drawing_movement(
    drawing: Option<&mut gpci_drawing>,
    scene: Option<&mut gpci_scene>,
    movement: Option<&gpci_movement>,
) -> gpci_status {
    draw(drawing, |drawing| {
        let movement = &required(movement, "movement")?.0;
        with_scene(scene, |scene| drawing.movement(scene, movement).map(drop))
    })
}

/// Draws the offset of each of `count` outlines over it, with true arcs. The outlines take the names
/// of the bodies from 0 on. `options` gives the join and the side; its result is not used or changed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpci_drawing_offset(
    drawing: Option<&mut gpci_drawing>,
    outlines: *const Option<&gpci_outline>,
    count: size_t,
    distance: f64,
    options: Option<&gpci_offset>,
) -> gpci_status {
    draw(drawing, |drawing| {
        let options = required(options, "options")?.options;
        // SAFETY: the header's rule for arrays.
        let outlines = unsafe { array(outlines, count, "outlines") }?;
        outlines.iter().try_for_each(|&one| required(one, "one of the outlines").map(drop))?;
        drawing.offset(outlines.iter().flatten().map(|outline| &outline.0), distance, options)?;
        Ok(())
    })
}

/// Gives the last picture: a whole SVG file in UTF-8. *out_length counts its bytes, and a NUL follows
/// them. The view lasts until the drawing next draws or is freed.
#[unsafe(no_mangle)]
pub extern "C" fn gpci_drawing_view(
    drawing: Option<&gpci_drawing>,
    out_svg: Option<&mut MaybeUninit<*const c_char>>,
    out_length: Option<&mut MaybeUninit<size_t>>,
) -> gpci_status {
    guard(|| {
        let (svg, length) = (preset(out_svg, std::ptr::null()), preset(out_length, 0));
        let (svg, length) = (required(svg, "out_svg")?, required(length, "out_length")?);
        let text = required(drawing, "drawing")?.0.svg_with_nul().ok_or(Failure::NoResult)?;
        (*svg, *length) = (text.as_ptr().cast(), text.len() - 1);
        Ok(())
    })
}

/// Frees the drawing.
#[unsafe(no_mangle)]
pub extern "C" fn gpci_drawing_free(drawing: Option<Box<gpci_drawing>>) {
    drop(drawing);
}
