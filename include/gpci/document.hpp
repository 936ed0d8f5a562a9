// Part of gpci.hpp: reading and writing files.
#ifndef GPCI_DOCUMENT_HPP
#define GPCI_DOCUMENT_HPP

#include <utility>

#include "movement.hpp"
#include "outline.hpp"
#include "scene.hpp"

namespace gpci {

enum class NoteKind : gpci_note_kind {
    skipped = GPCI_NOTE_SKIPPED,
    converted = GPCI_NOTE_CONVERTED,
    assumed = GPCI_NOTE_ASSUMED,
};

/// Something that a reader skipped, converted or assumed.
struct Note {
    NoteKind kind;
    std::string file, text;
};

/// The fields of gpci_read_options. 0 and empty are the defaults.
struct ReadOptions {
    using Choices = std::vector<std::pair<std::string, std::string>>;

    double max_error = 0, snap = 0;
    std::string unit, file_unit, angle_unit, encoding;
    Choices columns, rows;
    std::vector<std::string> layers, skip;
    bool strict = false, open = false, silhouette = false, by_layer = false;
};

namespace detail {

inline std::vector<Note> notes_of(Span<gpci_note> notes) {
    std::vector<Note> all;
    for (const gpci_note &one : notes) all.push_back(Note{NoteKind(one.kind), one.file, one.text});
    return all;
}

inline std::vector<std::string> strings_of(Span<const char *> texts) {
    std::vector<std::string> all;
    for (const char *text : texts) all.push_back(text ? text : "");
    return all;
}

}  // namespace detail

/// A file was refused. what() is "file: place: cause".
class FileError : public Error {
public:
    FileError(gpci_status status, const gpci_file_error &parts)
        : Error(status, parts.message), file(parts.file), place(parts.place), cause(parts.cause),
          notes(detail::notes_of(Span<gpci_note>(parts.notes, parts.note_count))),
          os_error(parts.os_error) {}

    std::string file, place, cause;
    /// Those up to the fault, which may explain it.
    std::vector<Note> notes;
    int os_error;
};

namespace detail {

inline void check_file(gpci_status status) {
    gpci_file_error parts;
    if (status != GPCI_OK && gpci_last_file_error(&parts) == GPCI_OK && *parts.message)
        throw FileError(status, parts);
    check(status);
}

/// As `get`, for a call that may refuse a file.
template <class T, class Function, class... Args> T get_from_file(Function function, Args... args) {
    T out{};
    check_file(function(args..., &out));
    return out;
}

/// ReadOptions as C takes them. It points into those, and into itself.
class LentOptions {
public:
    explicit LentOptions(const ReadOptions &own)
        : columns_(choices(own.columns)), rows_(choices(own.rows)), layers_(texts(own.layers)),
          skip_(texts(own.skip)),
          options_{sizeof options_, own.max_error, own.snap, unless_empty(own.unit),
                   unless_empty(own.file_unit), unless_empty(own.angle_unit),
                   unless_empty(own.encoding), columns_.data(), columns_.size(), rows_.data(),
                   rows_.size(), layers_.data(), layers_.size(), skip_.data(), skip_.size(),
                   own.strict, own.open, own.silhouette, own.by_layer} {}
    LentOptions(const LentOptions &) = delete;

    const gpci_read_options *get() const noexcept { return &options_; }

private:
    static const char *unless_empty(const std::string &text) {
        return text.empty() ? nullptr : text.c_str();
    }
    static std::vector<const char *> texts(const std::vector<std::string> &all) {
        std::vector<const char *> lent;
        for (const std::string &text : all) lent.push_back(c_text(text));
        return lent;
    }
    static std::vector<gpci_choice> choices(const ReadOptions::Choices &all) {
        std::vector<gpci_choice> lent;
        for (const auto &one : all) lent.push_back(gpci_choice{c_text(one.first), c_text(one.second)});
        return lent;
    }

    std::vector<gpci_choice> columns_, rows_;
    std::vector<const char *> layers_, skip_;
    gpci_read_options options_;
};

}  // namespace detail

/// What a file says, whatever its format. Reading is for set-up: see gpci_document on memory.
class Document : public detail::Owner<gpci_document, gpci_document_free> {
public:
    /// A document of a scene and its movement, with no names yet.
    explicit Document(Scene &scene, const Movement &movement = Movement())
        : Owner(detail::get_from_file<gpci_document *>(gpci_document_new, scene.handle(),
                                                       detail::present(movement))) {}

    /// Reads WKT, GeoJSON, DXF, a table of vertices or a scene file.
    static Document read(const std::string &path, const ReadOptions &options = ReadOptions()) {
        return Document(detail::get_from_file<gpci_document *>(
            gpci_document_read, detail::c_text(path), detail::LentOptions(options).get()));
    }
    /// Reads as if from a file called `name`. The files that a scene names are relative to it.
    static Document read_bytes(const std::string &bytes, const std::string &name = "",
                               const ReadOptions &options = ReadOptions()) {
        return Document(detail::get_from_file<gpci_document *>(
            gpci_document_read_bytes, bytes.data(), bytes.size(), detail::c_text(name),
            detail::LentOptions(options).get()));
    }

    /// Each call makes a new one.
    Scene scene() const { return Scene::adopt(get<gpci_scene *>(gpci_document_new_scene)); }
    Movement movement() const { return Movement(get<gpci_movement *>(gpci_document_new_movement)); }
    Robots robots() const { return Robots(get<gpci_robots *>(gpci_document_new_robots)); }
    /// With its arcs, in the body's own frame or where the scene puts it.
    Outline outline(uint32_t body, bool is_placed = false) const {
        return Outline(get<gpci_outline *>(gpci_document_new_outline, body, is_placed));
    }

    /// One for each body, empty if it has none.
    std::vector<std::string> names() const {
        return detail::strings_of(detail::view<const char *>(gpci_document_view_names, handle()));
    }
    uint32_t find(const std::string &name) const {
        return get<uint32_t>(gpci_document_find, detail::c_text(name));
    }
    std::vector<Note> notes() const {
        return detail::notes_of(detail::view(gpci_document_view_notes, handle()));
    }
    /// Empty unless the file or the options chose one.
    std::string unit() const { return units().first; }
    std::string angle_unit() const { return units().second; }
    /// The max_error with which to flatten an `offset` by `distance` of one of these outlines.
    double offset_error(const Outline &offset, double distance) const {
        return get<double>(gpci_document_get_offset_error, offset.handle(), distance);
    }

    void set_name(uint32_t body, const std::string &name) {
        detail::check_file(gpci_document_set_name(handle(), body, detail::c_text(name)));
    }
    /// Takes in a changed scene. Bodies keep their names, and their arcs if their shapes are the same.
    void set_scene(Scene &scene) {
        detail::check_file(gpci_document_set_scene(handle(), scene.handle(), nullptr));
    }
    void set_scene(Scene &scene, const Movement &movement) {
        detail::check_file(gpci_document_set_scene(handle(), scene.handle(), detail::present(movement)));
    }

    /// Says which robots the bodies belong to, so that they are written as robots.
    void set_robots(const Robots &all) { detail::check_file(gpci_document_set_robots(handle(), all.handle())); }

    /// Each writes a table, in the file's units, that RobotTable reads back to the same bits.
    void write_joints(const std::string &path, Span<double> values, Span<std::string> targets = {}) const {
        std::vector<const char *> lent;
        for (const std::string &target : targets) lent.push_back(detail::c_text(target));
        detail::check_file(gpci_document_write_joints(handle(), detail::c_text(path), values.data(),
                                                      values.size(), lent.data(), lent.size()));
    }
    void write_routes(const std::string &path, Span<Route> routes) const {
        const detail::JoinedRoutes all(robots(), routes);
        detail::check_file(gpci_document_write_routes(handle(), detail::c_text(path), all.lengths.data(),
                                                      all.lengths.size(), all.numbers.data(), all.numbers.size()));
    }
    void write_targets(const std::string &path, Span<Target> targets) const {
        detail::check_file(gpci_document_write_targets(handle(), detail::c_text(path),
                                                       detail::target_rows(targets).data(), targets.size()));
    }

    /// Replaces the file, in one step, with a scene file that reads back to the same bits.
    void write(const std::string &path) const {
        detail::check_file(gpci_document_write(handle(), detail::c_text(path)));
    }
    std::string to_json() const { return detail::copy_out<char>(gpci_document_get_json, handle()).data(); }

private:
    explicit Document(gpci_document *made) : Owner(made) {}

    template <class T, class Function, class... Args> T get(Function function, Args... args) const {
        return detail::get_from_file<T>(function, handle(), args...);
    }
    std::pair<const char *, const char *> units() const {
        const char *length = nullptr, *angle = nullptr;
        detail::check(gpci_document_view_units(handle(), &length, &angle));
        return {length, angle};
    }
};

/// A table of poses for the bodies of a document, which gains its notes. A document of one body that
/// is no scene file gains a copy of it for each body of the table, so make its scene after.
class PoseTable : public detail::Owner<gpci_pose_table, gpci_pose_table_free> {
public:
    static PoseTable read(const std::string &path, Document &document,
                          const ReadOptions &options = ReadOptions()) {
        return PoseTable(detail::get_from_file<gpci_pose_table *>(
            gpci_pose_table_read, detail::c_text(path), document.handle(),
            detail::LentOptions(options).get()));
    }
    static PoseTable read_bytes(const std::string &bytes, const std::string &name, Document &document,
                                const ReadOptions &options = ReadOptions()) {
        return PoseTable(detail::get_from_file<gpci_pose_table *>(
            gpci_pose_table_read_bytes, bytes.data(), bytes.size(), detail::c_text(name),
            document.handle(), detail::LentOptions(options).get()));
    }

    /// One for each configuration.
    std::vector<std::string> names() const {
        return detail::strings_of(detail::view<const char *>(gpci_pose_table_view_names, handle()));
    }
    bool is_timed() const { return detail::get<bool>(gpci_pose_table_is_timed, handle()); }
    /// One for each body of the document.
    std::vector<Pose> poses(uint32_t configuration) const {
        return detail::copy_out<Pose>(gpci_pose_table_get_poses, handle(), configuration);
    }
    /// A copy of `base`, in which the paths of a timed configuration replace their bodies' own.
    Movement movement(uint32_t configuration, const Movement &base) const {
        return Movement(detail::get_from_file<gpci_movement *>(gpci_pose_table_new_movement, handle(),
                                                               configuration, base.handle()));
    }

private:
    explicit PoseTable(gpci_pose_table *made) : Owner(made) {}
};

}  // namespace gpci

#endif
