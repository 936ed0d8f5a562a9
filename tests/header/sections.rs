//! The sections of gpci.h, in the order in which a newcomer needs them.

/// Each section's title, what it is for, and its files in src/capi. A new file joins the header by being
/// named here. Declarations keep the order of their file, but a type comes no later than its first use.
/// A section none of whose files exists is left out.
pub const SECTIONS: &[(&str, &str, &[&str])] = &[
    ("Statuses", "whether a call worked, and why not", &["status"]),
    ("Shapes", "polygons, polylines and points", &["shape"]),
    ("Scenes", "shapes placed by poses", &["scene"]),
    ("Intersections", "where outlines meet", &["intersections"]),
    ("Collisions and gaps", "what touches, and how near the rest comes", &["collisions", "gaps"]),
    ("Bodies", "margins, parents, groups and filters", &["body", "bodies"]),
    ("Movements", "proofs for every instant", &["movement", "contacts", "tracks"]),
    (
        "Files",
        "scene files, drawings and tables",
        &["read_options", "document", "writing", "pose_table", "wkt", "file_call"],
    ),
    ("Long calls", "progress, and stopping", &["callbacks"]),
    ("Batches", "many configurations or movements in one call", &["batch", "long_movement"]),
    ("Robots", "joints, limits and kinematics", &["robot", "robots", "joints", "kinematics"]),
    ("Routes", "proving and planning motion in joint values", &["routes", "plan"]),
    ("Targets", "which robot takes which", &["targets", "assignment"]),
    ("Robots in files", "a document's robots, and their tables", &["robot_table"]),
    ("Guard buffers", "outlines with arcs, and their offsets", &["outline", "offset"]),
    ("Pictures", "answers drawn as SVG", &["drawing", "drawing_robots"]),
    ("Points and segments", "probing a shape or a scene", &["probe", "segment"]),
    ("Moving polygons", "a point against vertices with velocities", &["moving_polygon"]),
    ("Versions", "of the header, and of the running library", &["version"]),
];
