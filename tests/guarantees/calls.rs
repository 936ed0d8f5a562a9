//! From a function's declaration, C that calls it well, and that spoils each argument in every way that
//! its type allows. A function that takes a new kind of handle or array needs a `good_<type>` in fixture.h.

use std::collections::BTreeMap;

use crate::common::header::{self, Function, Parameter};

/// The names of arguments and fields that are numbers of bodies.
const BODY_NAMES: [&str; 6] = ["body", "first_body", "a", "b", "parent", "bodies"];

const TABLE_PATH: &str = concat!("\"", env!("CARGO_TARGET_TMPDIR"), "/misuse.csv\"");

/// Their texts, by the end of the function's name and the argument's.
const TEXTS: &[(&str, &str, &str)] = &[
    ("robot_table_read", "path", "\"tests/guarantees/routes.csv\""),
    ("robot_table_read_bytes", "bytes", "GOOD_ROUTES"),
    ("write_joints", "path", TABLE_PATH),
    ("write_routes", "path", TABLE_PATH),
    ("write_targets", "path", TABLE_PATH),
    ("document_read", "path", "\"examples/miradas.json\""),
    ("table_read", "path", "\"examples/miradas-poses.csv\""),
    ("write", "path", concat!("\"", env!("CARGO_TARGET_TMPDIR"), "/misuse.json\"")),
    ("document_read_bytes", "bytes", "GOOD_WKT"),
    ("table_read_bytes", "bytes", "GOOD_TABLE"),
    ("from_wkt", "wkt", "GOOD_WKT"),
    ("document_find", "name", "\"arm 3\""),
];

/// Their pointers that may be null.
const OPTIONAL: [(&str, &str); 5] = [
    ("_read", "options"),
    ("_read_bytes", "options"),
    ("_read_bytes", "name"),
    ("document_new", "movement"),
    ("document_set_scene", "movement"),
];

/// Counts that the fixture's robots decide, in place of `ITEMS`.
const COUNTS: &[(&str, &str, usize)] = &[
    ("gpci_scene_set_robot_joints", "count", 2),
    ("gpci_scene_trial_move", "count", 2),
    ("gpci_drawing_assignment", "taken_count", 2),
    ("gpci_movement_set_route", "count", 3),
    ("gpci_movement_set_routes", "count", 2),
    ("gpci_movement_set_routes", "number_count", 6),
    ("gpci_document_write_routes", "count", 2),
    ("gpci_document_write_routes", "number_count", 6),
    ("gpci_document_write_joints", "target_count", 2),
];

/// Functions that need a scene in which nothing collides, and whose options may be null.
const SEARCHES: [&str; 2] = ["gpci_scene_plan", "gpci_scene_assign"];

/// Numbers that are documented as not used: a path's last vertex starts no edge.
const UNUSED: [(&str, &str); 1] = [("gpci_outline_new_path", "vertices_items[3].bulge")];

pub struct Types {
    pub handles: Vec<String>,
    enumerations: Vec<String>,
    pub structs: BTreeMap<String, Vec<Parameter>>,
}

impl Types {
    pub fn of_the_header() -> Types {
        Types {
            handles: header::aliases_of("struct"),
            enumerations: header::aliases_of("int32_t"),
            structs: header::structs(),
        }
    }
}

/// The statements of one function's trial.
#[derive(Default)]
pub struct Trial<'a> {
    name: &'a str,
    /// Only a call that is given a scene can know that a body is not in it.
    has_scene: bool,
    points: usize,
    pub makes_handle: bool,
    pub declare: Vec<String>,
    pub spoil: Vec<String>,
    pub preset: Vec<String>,
    /// An expression.
    pub call: String,
    pub if_failed: Vec<String>,
    pub if_worked: Vec<String>,
}

impl<'a> Trial<'a> {
    pub fn of(types: &Types, function: &'a Function) -> Trial<'a> {
        let Function { name, parameters, .. } = function;
        let names = Vec::from_iter(parameters.iter().map(|parameter| parameter.name.as_str()));
        let (has_scene, call) = (names.contains(&"scene"), format!("{name}({})", names.join(", ")));
        let mut trial = Trial { name, has_scene, call, ..Trial::default() };
        parameters.iter().for_each(|parameter| trial.argument(types, function, parameter));
        trial
    }

    fn count(&self, name: &str) -> Option<usize> {
        COUNTS.iter().find(|entry| (entry.0, entry.1) == (self.name, name)).map(|entry| entry.2)
    }

    fn spoil_value(&mut self, types: &Types, kind: &str, name: &str, place: &str) {
        let refused_if = |is_refused| if is_refused { "REFUSED" } else { "ANY" };
        let statement = match kind {
            "double" if name == "effort" => format!("SPOIL_EFFORT({place});"),
            "double" => {
                let allowed =
                    refused_if(!UNUSED.contains(&(self.name, place)) && name != "max_duration");
                format!("SPOIL_NUMBER({place}, {allowed});")
            }
            "uint32_t" if BODY_NAMES.contains(&name) => {
                let is_used = !(name == "first_body"
                    && ["_of_each", "_with"].iter().any(|end| self.name.ends_with(end)));
                format!("SPOIL_BODY({place}, {});", refused_if(self.has_scene && is_used))
            }
            "uint32_t" if place == "robot" => format!("SPOIL_BODY({place}, REFUSED);"),
            "size_t" if !["limit", "threads", "max_waypoints"].contains(&name) => {
                format!("SPOIL_COUNT({place});")
            }
            "size_t" | "uint32_t" | "uint64_t" => format!("SPOIL_INTEGER({place});"),
            "bool" | "gpci_progress" | "void *" => return,
            _ if kind.ends_with('*') => format!("SPOIL_FIELD_POINTER({place});"),
            _ if types.enumerations.iter().any(|known| known == kind) => {
                format!("SPOIL_ENUMERATION({place});")
            }
            _ => {
                let fields = types.structs.get(kind);
                for Parameter { kind, name } in fields.unwrap_or_else(|| panic!("spoil {kind}")) {
                    self.spoil_value(types, kind, name, &format!("{place}.{name}"));
                }
                return;
            }
        };
        self.spoil.push(statement);
    }

    fn value(&mut self, types: &Types, kind: &str, name: &str) {
        let good = match (kind, name) {
            ("gpci_point", "centre") => "point(0, 0)".to_owned(),
            ("gpci_point", _) => {
                self.points += 1;
                format!("good_gpci_point[{}]", (self.points - 1) % 4)
            }
            ("gpci_join", _) => "GPCI_JOIN_MITRE".to_owned(),
            ("double", "mitre_limit") => "2".to_owned(),
            ("double", _) => "0.01".to_owned(),
            ("size_t", "count") if self.name.ends_with("_read_bytes") => "strlen(bytes)".to_owned(),
            ("uint32_t", "configuration") => "0".to_owned(),
            ("size_t", "capacity") => "ROOM".to_owned(),
            ("size_t", _) => self.count(name).map_or("ITEMS".to_owned(), |count| count.to_string()),
            ("uint32_t", "body" | "first_body" | "a" | "robot") => "0".to_owned(),
            _ if types.structs.contains_key(kind) => format!("good_{kind}[0]"),
            _ => "1".to_owned(),
        };
        self.declare.push(format!("{kind} {name} = {good};"));
        self.spoil_value(types, kind, name, name);
    }

    /// Its first item and its last are spoilt.
    fn array(&mut self, types: &Types, item: &str, name: &str) {
        let source = match (item, name) {
            (_, "lengths") if self.name.ends_with("_routes") => "route_lengths",
            (_, "lengths" | "taken") | ("double", "to" | "routes") => name,
            _ => item,
        };
        let (good, items) = (format!("good_{source}"), format!("{name}_items"));
        self.declare.push(format!(
            "{item} {items}[COUNT({good})], *{name} = memcpy({items}, {good}, sizeof {good});"
        ));
        let last = self.count("count").map_or(3, |count| count - 1);
        for index in &[0, last][..if name == "options" { 1 } else { 2 }] {
            self.spoil_value(types, item, name, &format!("{items}[{index}]"));
        }
    }

    fn array_of_handles(&mut self, handle: &str, name: &str) {
        let good = vec![format!("good_{handle}"); 4].join(", ");
        let items = format!("{name}_items");
        self.declare.push(format!("const {handle} *{items}[] = {{{good}}}, **{name} = {items};"));
        let last = self.count("target_count").map_or(3, |count| count - 1);
        self.spoil.push(format!("SPOIL_POINTER({items}[{last}]);"));
    }

    /// Each output starts as what would be most dangerous to leave there.
    fn output(&mut self, types: &Types, item: &str, name: &str, is_array: bool) {
        let items = format!("{name}_items");
        self.declare.push(format!("{item} {items}[ROOM]; {item} *{name} = {items};"));
        let handle = item.strip_suffix(" *").filter(|to| types.handles.iter().any(|h| h == to));
        let is_count = name == "out_count";
        let filler = if item.ends_with('*') || is_count { 0x55 } else { 0 };
        self.preset.push(format!("memset({items}, {filler}, ITEMS * sizeof *{items});"));
        let is_safe = match item {
            "bool" => "@",
            "gpci_gap" => "@.collides && @.gap <= 0",
            "gpci_timed_gap" => "@.gap.collides && @.gap.gap <= 0",
            "gpci_contact" => "@.time == -INFINITY",
            "gpci_segment_contact" => "@ != GPCI_SEGMENTS_NONE",
            "gpci_containment" => "@ == GPCI_CONTAINMENT_INSIDE",
            "gpci_polygon_form" => "@.defect != GPCI_DEFECT_NONE",
            _ if is_count => "@ == 0 || trial.status == GPCI_ERROR_CAPACITY",
            _ if item.ends_with('*') => "@ == NULL",
            _ => return,
        };
        // A count that is absurd says nothing of how long the array is.
        let length = if is_array { "(count == ITEMS ? ITEMS : 0)" } else { "1" };
        let is_safe = is_safe.replace('@', &format!("{name}[i]"));
        self.if_failed.push(format!(
            "for (int i = 0; {name} && i < {length}; i++) expect({is_safe}, \"{name} is not safe\");"
        ));
        if let Some(handle) = handle {
            self.makes_handle = true;
            self.if_worked.push(format!("{handle}_free(*{name});"));
        }
    }

    fn result_list(&mut self, handle: &str, name: &str) {
        let view = if handle == "gpci_offset" { "view_rings" } else { "view" };
        self.if_failed.push(format!(
            "if ({name}) {{ const void *view; size_t length; expect({handle}_{view}({name}, \
             (void *)&view, &length) == GPCI_ERROR_NO_RESULT, \"the list can be viewed\"); }}"
        ));
    }

    fn argument(&mut self, types: &Types, function: &Function, parameter: &Parameter) {
        let Parameter { kind, name } = parameter;
        if ["gpci_progress", "gpci_interrupt_check", "void *"].contains(&kind.as_str()) {
            return self.declare.push(format!("{kind} {name} = NULL;"));
        }
        let Some(target) = kind.strip_suffix('*').map(str::trim) else {
            return self.value(types, kind, name);
        };
        let is_output = name == "out" || name.starts_with("out_");
        let plain = target.trim_start_matches("const ");
        if types.handles.iter().any(|handle| handle == plain) {
            let has_robots = ["robot", "_write_"].iter().any(|part| self.name.contains(part));
            let source = match plain {
                "gpci_scene" if SEARCHES.contains(&self.name) => "clear_scene",
                "gpci_document" if has_robots => "robot_document",
                _ => plain,
            };
            self.declare.push(format!("{kind}{name} = good_{source};"));
            if is_output {
                self.result_list(plain, name);
            }
        } else if target == "const char" {
            let own = TEXTS.iter().find(|text| self.name.ends_with(text.0) && text.1 == name);
            let text = own.map_or("\"<a>\\xff\"", |text| text.2);
            self.declare.push(format!("{kind}{name} = {text};"));
        } else if let Some(handle) = plain.strip_suffix(" *const") {
            self.array_of_handles(handle, name);
        } else if is_output {
            let has = |test: fn(&Parameter) -> bool| function.parameters.iter().any(test);
            let is_batch = has(|p| p.kind.contains("batch_options")) && has(|p| p.name == "count");
            self.output(types, target, name, is_batch);
        } else {
            self.array(types, plain, name);
        }
        if OPTIONAL.iter().any(|optional| self.name.ends_with(optional.0) && optional.1 == name) {
            return self.spoil.push(format!("SPOIL({name}, NULL, STATUS(GPCI_OK));"));
        }
        if name != "options" || !SEARCHES.contains(&self.name) {
            self.spoil.push(format!("SPOIL_POINTER({name});"));
        }
    }
}
