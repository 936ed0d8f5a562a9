//! The options for reading a file.

use libc::{c_char, size_t};

use super::flag::Flag;

/// A role and the title of its column, or a title and a value under it.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct gpci_choice {
    /// Such as "x", or "device_type".
    pub key: *const c_char,
    /// Such as "xWok", or "POS".
    pub value: *const c_char,
}

/// How to read a file, where the file itself does not say. Set `size`, and zero the rest: 0 and NULL
/// are the defaults. A scene file hands these on to the files that it names.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct gpci_read_options {
    /// sizeof(gpci_read_options).
    pub size: size_t,
    /// How far a polygon may stand outside the curve that it replaces. By default, 1e-5 of its size.
    pub max_error: f64,
    /// DXF: joins ends that are at most this far apart. By default, 1e-5 of the drawing's size.
    pub snap: f64,
    /// The unit to work in: "um", "mm" (the default), "cm", "m", "in", "ft", or "file" to convert nothing.
    pub unit: *const c_char,
    /// The unit of length of a file that states none.
    pub file_unit: *const c_char,
    /// "rad" or "deg", for a table that states neither. By default, the scene file's, or radians.
    pub angle_unit: *const c_char,
    /// The code page of text that is not Unicode, such as "shift_jis" or "windows-1251".
    pub encoding: *const c_char,
    /// Tables: which column holds what.
    pub columns: *const gpci_choice,
    /// How many of those there are.
    pub column_count: size_t,
    /// Tables: reads only the rows that have these values. Values for one title are alternatives.
    pub rows: *const gpci_choice,
    /// How many of those there are.
    pub row_count: size_t,
    /// DXF: reads only these layers.
    pub layers: *const *const c_char,
    /// How many of those there are.
    pub layer_count: size_t,
    /// DXF: leaves out entities of these types.
    pub skip: *const *const c_char,
    /// How many of those there are.
    pub skip_count: size_t,
    /// Makes an assumption GPCI_ERROR_ASSUMPTION, and a check of the scene that tests no pair an error.
    pub strict: Flag,
    /// DXF: keeps outlines that do not close as open lines, which have no inside.
    pub open: Flag,
    /// DXF: makes all that the lines enclose solid.
    pub silhouette: Flag,
    /// DXF: reads each layer by itself, so that no loop is a hole in one of another layer.
    pub by_layer: Flag,
}

/// # Safety
/// `options` is null or as the header says, and so is all that it points to.
#[cfg(feature = "files")]
pub(super) unsafe fn options_of(
    options: *const gpci_read_options,
) -> super::status::Outcome<crate::ReadOptions> {
    use super::pointers::{array, sized};
    use super::status::Outcome;
    use super::text::required_text;

    if options.is_null() {
        return Ok(crate::ReadOptions::default());
    }
    // SAFETY: the caller's promise covers the struct, its arrays and its texts.
    unsafe {
        let own = sized(options, "read options")?;
        let text =
            |text: *const c_char| (!text.is_null()).then(|| required_text(text, "")).transpose();
        let texts = |items, count, name| -> Outcome<Vec<String>> {
            array(items, count, name)?.iter().map(|&item| required_text(item, name)).collect()
        };
        let choices = |items, count, name| -> Outcome<Vec<(String, String)>> {
            let pair = |one: &gpci_choice| {
                Ok((required_text(one.key, "a key")?, required_text(one.value, "a value")?))
            };
            array(items, count, name)?.iter().map(pair).collect()
        };
        Ok(crate::ReadOptions {
            max_error: Some(own.max_error).filter(|&error| error != 0.0),
            snap: Some(own.snap).filter(|&snap| snap != 0.0),
            unit: text(own.unit)?.map(|name| name.parse()).transpose()?,
            file_unit: text(own.file_unit)?.map(|name| name.parse()).transpose()?,
            angle_unit: text(own.angle_unit)?.map(|name| name.parse()).transpose()?,
            encoding: text(own.encoding)?,
            columns: choices(own.columns, own.column_count, "columns")?,
            rows: choices(own.rows, own.row_count, "rows")?,
            more_tables: false,
            layers: texts(own.layers, own.layer_count, "layers")?,
            skip: texts(own.skip, own.skip_count, "skip")?,
            strict: own.strict.into(),
            open: own.open.into(),
            silhouette: own.silhouette.into(),
            by_layer: own.by_layer.into(),
        })
    }
}
