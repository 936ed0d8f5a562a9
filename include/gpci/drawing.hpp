// Part of gpci.hpp: pictures.
#ifndef GPCI_DRAWING_HPP
#define GPCI_DRAWING_HPP

#include "movement.hpp"
#include "outline.hpp"
#include "scene.hpp"

namespace gpci {

/// Names and settings for pictures. Each call that draws returns a whole SVG file.
class Drawing : public detail::Owner<gpci_drawing, gpci_drawing_free> {
public:
    Drawing() : Owner(detail::get<gpci_drawing *>(gpci_drawing_new)) {}

    void set_name(uint32_t body, const std::string &name) {
        detail::check(gpci_drawing_set_name(handle(), body, name.c_str()));
    }
    void clear_names() { detail::check(gpci_drawing_clear_names(handle())); }
    void set_title(const std::string &title) {
        detail::check(gpci_drawing_set_title(handle(), title.c_str()));
    }
    void set_unit(const std::string &unit) {
        detail::check(gpci_drawing_set_unit(handle(), unit.c_str()));
    }
    void set_repeat(bool on) { detail::check(gpci_drawing_set_repeat(handle(), on)); }

    std::string intersections(Scene &scene) { return draw(gpci_drawing_intersections, scene.handle()); }
    std::string check(Scene &scene) { return draw(gpci_drawing_check, scene.handle()); }
    std::string movement(Scene &scene, const Movement &paths) {
        return draw(gpci_drawing_movement, scene.handle(), paths.handle());
    }
    /// `options` gives the join and the side.
    std::string offset(Span<Outline> outlines, double distance, const Offset &options = Offset()) {
        std::vector<const gpci_outline *> handles;
        for (const Outline &outline : outlines) handles.push_back(outline.handle());
        return draw(gpci_drawing_offset, handles.data(), handles.size(), distance, options.handle());
    }

private:
    template <class Function, class... Args> std::string draw(Function function, Args... args) {
        detail::check(function(handle(), args...));
        Span<char> text = detail::view<char, gpci_drawing>(gpci_drawing_view, handle());
        return std::string(text.data(), text.size());
    }
};

}  // namespace gpci

#endif
