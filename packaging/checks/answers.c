/* Prints the answers for a file as JSON, and writes it as a scene file. See same_answers.py. */
#include <gpci.h>
#include <stdio.h>
#include <stdlib.h>

static void must(gpci_status status) {
    if (status == GPCI_OK) return;
    fprintf(stderr, "%s\n", gpci_last_error());
    exit(status == GPCI_ERROR_UNSUPPORTED ? 3 : 2);
}

int main(int count, char **arguments) {
    gpci_document *document;
    gpci_scene *scene;
    gpci_movement *movement;
    gpci_pairs *pairs;
    gpci_intersections *records;
    const gpci_pair *pair;
    const gpci_intersection *record;
    gpci_gap least;
    gpci_contact contact;
    size_t length;
    bool collides;
    if (count != 3) return 1;
    must(gpci_document_read(arguments[1], NULL, &document));
    must(gpci_document_write(document, arguments[2]));
    must(gpci_document_new_scene(document, &scene));
    must(gpci_document_new_movement(document, &movement));
    must(gpci_pairs_new(&pairs));
    must(gpci_intersections_new(&records));

    must(gpci_scene_collisions(scene, pairs));
    must(gpci_pairs_view(pairs, &pair, &length));
    printf("{\"pairs\": [");
    for (size_t i = 0; i < length; i++) printf("%s[%u, %u]", i ? ", " : "", pair[i].a, pair[i].b);
    must(gpci_scene_clearance(scene, &least));
    if (length || least.a == GPCI_NO_BODY) printf("], \"gap\": null");
    else printf("], \"gap\": %.17g", least.gap);

    must(gpci_scene_first_contact(scene, movement, &collides, &contact));
    if (collides) printf(", \"contact\": [%.17g, %u, %u]", contact.time, contact.a, contact.b);
    else printf(", \"contact\": null");

    must(gpci_scene_intersect(scene, GPCI_METHOD_AUTO, records));
    must(gpci_intersections_view(records, &record, &length));
    printf(", \"points\": [");
    for (size_t i = 0; i < length; i++)
        printf("%s[%.17g, %.17g]", i ? ", " : "", record[i].point.x, record[i].point.y);
    printf("]}\n");
    return 0;
}
