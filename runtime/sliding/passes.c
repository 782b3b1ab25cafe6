#include "sliding/passes.h"

#include "sliding/surfaces.h"

static void list_sided(gest_slider *slider) {
    const gest_guard_survey *survey = &slider->run->model->guards;
    const size_t count = gest_guards_in(survey->families, survey->family_count);
    slider->sided.count = 0;
    for (size_t number = 0; number < count; number++) {
        if (gest_is_sided(&slider->run->guards.items[number])) {
            GEST_APPEND(slider->context, slider->sided, number);
        }
    }
}

static size_t take_guards(gest_slider *slider, const gest_guard_family *families, size_t family_count) {
    uint32_t no_spare = 0;
    const size_t first = gest_take_guards(&slider->run->guards, &no_spare, families, family_count);
    const size_t known_count = slider->placings.count;
    gest_make_placings(slider);
    for (size_t number = known_count; number < slider->placings.count; number++) {
        slider->placings.items[number].branch = slider->run->guards.items[number].branch;
    }
    return first;
}

void gest_lay_guards(gest_slider *slider) {
    const gest_guard_survey *survey = &slider->run->model->guards;
    if (slider->sided.count == 0) {
        list_sided(slider);
    }
    while (slider->first_twins.count < slider->pass_count) {
        const size_t first = take_guards(slider, survey->families, survey->family_count);
        GEST_APPEND(slider->context, slider->first_twins, first);
    }
    if (slider->lines.count > 0) {
        const gest_site_id site = gest_guard_of(slider, gest_surface_on_line(slider, 0))->family->site;
        slider->margin_family = (gest_guard_family){GEST_GUARD_LESS, site, .count = 1, .varies = true};
    }
    while (slider->margin_guards.count < GEST_MARGIN_COUNT * slider->lines.count) {
        const size_t number = take_guards(slider, &slider->margin_family, 1);
        GEST_APPEND(slider->context, slider->margin_guards, number);
    }
    GEST_EACH (number, slider->margin_guards) {
        slider->run->guards.items[*number] =
            (gest_guard){&slider->margin_family, .phase = GEST_NEAR, .band = {0, INFINITY}};
    }
}

void gest_enter_pass(gest_slider *slider, size_t pass) {
    gest_guard *guards = slider->run->guards.items;
    const size_t shift = gest_shift_of(slider, pass);
    GEST_EACH (number, slider->sided) {
        slider->placings.items[*number].branch = guards[*number].branch;
        guards[*number].branch = guards[*number + shift].branch;
    }
}

void gest_leave_pass(gest_slider *slider) {
    GEST_EACH (number, slider->sided) {
        slider->run->guards.items[*number].branch = slider->placings.items[*number].branch;
    }
}

gest_probes gest_spare_probes(gest_slider *slider, const gest_probes *probes, size_t count) {
    gest_probes spare = *probes;
    while (slider->wanted.count < count) {
        GEST_APPEND(slider->context, slider->wanted, false);
    }
    GEST_SET_COUNT(slider->context, slider->series, count);
    spare.wanted = slider->wanted.items;
    spare.series = slider->series.items;
    return spare;
}
