// Part of gpci.hpp: reading tables of joints, routes and targets.
#ifndef GPCI_ROBOT_TABLE_HPP
#define GPCI_ROBOT_TABLE_HPP

#include "document.hpp"

namespace gpci {

/// A table for the robots of a document, which gains its notes. It is read when asked what it holds:
///
///     auto targets = RobotTable::file("stars.csv").targets(document);
class RobotTable {
public:
    static RobotTable file(std::string path, ReadOptions options = ReadOptions()) {
        return RobotTable(std::move(path), nullptr, std::move(options));
    }
    /// As if from a file called `name`.
    static RobotTable bytes(std::string text, std::string name = "", ReadOptions options = ReadOptions()) {
        return RobotTable(std::move(name), std::make_shared<std::string>(std::move(text)), std::move(options));
    }

    std::vector<double> joints(Document &document) const {
        return detail::copy_of(detail::view(gpci_robot_table_view, read(GPCI_TABLE_JOINTS, document).get()));
    }
    std::vector<Route> routes(Document &document) const {
        const Handle table = read(GPCI_TABLE_ROUTES, document);
        return detail::split_routes(document.robots(), detail::view(gpci_robot_table_view_lengths, table.get()),
                                    detail::view(gpci_robot_table_view, table.get()).data());
    }
    std::vector<Target> targets(Document &document) const {
        const Handle table = read(GPCI_TABLE_TARGETS, document);
        std::vector<Target> all;
        for (const gpci_target &row : detail::view(gpci_robot_table_view_targets, table.get())) {
            all.push_back(Target(row.position, row.weight, row.name));
            all.back().fibre = row.fibre;
            all.back().class_name = row.class_name;
            all.back().robot = row.robot;
        }
        return all;
    }

private:
    using Handle = std::shared_ptr<const gpci_robot_table>;

    RobotTable(std::string name, std::shared_ptr<std::string> text, ReadOptions options)
        : name_(std::move(name)), text_(std::move(text)), options_(std::move(options)) {}

    Handle read(gpci_table_kind kind, Document &document) const {
        const detail::LentOptions options(options_);
        const char *name = detail::c_text(name_);
        gpci_robot_table *table = nullptr;
        detail::check_file(text_ ? gpci_robot_table_read_bytes(text_->data(), text_->size(), name, kind,
                                                               document.handle(), options.get(), &table)
                                 : gpci_robot_table_read(name, kind, document.handle(), options.get(), &table));
        return Handle(table, gpci_robot_table_free);
    }

    std::string name_;
    /// Null for a file.
    std::shared_ptr<std::string> text_;
    ReadOptions options_;
};

}  // namespace gpci

#endif
