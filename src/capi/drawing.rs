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
use crate::error::invalid;
use crate::limits::check_number;
use crate::memory::TryGrow;
use crate::{Drawing, Moment, Point};

/// A picture as SVG text, and the names and settings for the next one. It is a result list: reuse it
/// from picture to picture. A picture that says "clear" has asked the scene itself.
///
/// Text from the caller ends at a NUL, and is copied. It stays text whatever it holds: markup is
/// escaped, control characters are spelt out, and bytes that are not UTF-8 become U+FFFD.
pub struct gpci_drawing(pub(super) Drawing);

/// How much of a movement or a plan a picture shows.
pub type gpci_moment = i32;
/// All of it is played, up to any contact.
pub const GPCI_MOMENT_WHOLE: gpci_moment = 0;
/// A still of the first contact. If there is none, of a movement's least gap, or a plan's end.
pub const GPCI_MOMENT_CONTACT: gpci_moment = 1;
/// A still of a given time.
pub const GPCI_MOMENT_AT: gpci_moment = 2;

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
pub(super) fn draw(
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

/// Forgets every name, and the robots.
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

/// Shows the box with these opposite corners, in place of the whole scene. The verdict is still about
/// all of it.
#[unsafe(no_mangle)]
pub extern "C" fn gpci_drawing_set_window(
    drawing: Option<&mut gpci_drawing>,
    corner: Point,
    opposite: Point,
) -> gpci_status {
    guard(|| Ok(required(drawing, "drawing")?.0.set_window(corner, opposite)?))
}

/// Shows the bodies, robots or targets of these names, and what is round them. A name that none has
/// is an error when drawing. With no names the whole scene is shown, as it is at first.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn gpci_drawing_set_window_around(
    drawing: Option<&mut gpci_drawing>,
    names: *const *const c_char,
    count: size_t,
) -> gpci_status {
    // SAFETY: the header's rule for arrays, and the handle's for text.
    guard(|| unsafe {
        let (drawing, mut texts) = (required(drawing, "drawing")?, Vec::new());
        for &name in array(names, count, "names")? {
            texts.try_push(required_text(name, "one of the names")?)?;
        }
        Ok(drawing.0.set_window_around(&texts)?)
    })
}

/// Chooses between playing a movement or a plan, as at first, and a still of one instant. `time` is
/// for GPCI_MOMENT_AT.
#[unsafe(no_mangle)]
pub extern "C" fn gpci_drawing_set_moment(
    drawing: Option<&mut gpci_drawing>,
    moment: gpci_moment,
    time: f64,
) -> gpci_status {
    guard(|| {
        let (drawing, time) = (required(drawing, "drawing")?, check_number(time, "the time")?);
        Ok(drawing.0.set_moment(match moment {
            GPCI_MOMENT_WHOLE => Moment::Whole,
            GPCI_MOMENT_CONTACT => Moment::Contact,
            GPCI_MOMENT_AT => Moment::At(time),
            _ => return Err(invalid!("{moment} is no moment").into()),
        })?)
    })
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
