// Makes a run's slider, and clears it for the next run.
#include "sliding/slider.h"

#include "sliding/motion.h"

static double *new_reals(gest_context *context, size_t count) {
    return gest_allocate(context, count, sizeof(double));
}

static void make_room_for_outputs(gest_slider *slider) {
    gest_context *context = slider->context;
    gest_sliding *sliding = &slider->run->sliding;
    for (int place = 0; place < GEST_PLACE_COUNT; place++) {
        slider->base[place] = new_reals(context, slider->output_count);
        slider->flipped[place] = new_reals(context, slider->output_count);
    }
    slider->mixed = new_reals(context, slider->output_count);
    slider->first_on_output = gest_allocate(context, slider->output_count, sizeof *slider->first_on_output);
    sliding->is_held = gest_allocate(context, slider->code->held_count, sizeof *sliding->is_held);
    sliding->held = new_reals(context, slider->code->held_count);
    sliding->held_series = gest_allocate(context, slider->code->held_count, sizeof *sliding->held_series);
}

static void make_room_for_states(gest_slider *slider) {
    gest_context *context = slider->context;
    const size_t count = slider->state_count;
    slider->first_alike = gest_allocate(context, count, sizeof *slider->first_alike);
    slider->arrival_rates = new_reals(context, count);
    slider->nearby_state = new_reals(context, count);
    slider->reaches = new_reals(context, count);
    slider->shifts = new_reals(context, count);
    slider->is_fixed = gest_allocate(context, count, sizeof *slider->is_fixed);
    slider->is_missing = gest_allocate(context, count, sizeof *slider->is_missing);
    slider->rates_above = new_reals(context, count);
    slider->rates_below = new_reals(context, count);
    slider->point = new_reals(context, count);
    slider->state_series = gest_allocate(context, count, sizeof *slider->state_series);
}

static gest_slider *new_slider(gest_run *run) {
    const gest_model *model = run->model;
    gest_slider *slider = gest_allocate(&run->context, 1, sizeof *slider);
    slider->run = run;
    slider->context = &run->context;
    slider->code = &model->sliding;
    slider->state_count = model->dynamics.size;
    slider->output_count = model->dynamics.size + model->sliding.held_count;
    slider->coupling.context = &run->context;
    slider->normal_rows = gest_new_rows(&run->solver, model->dynamics.size, model->sliding.term_count);
    make_room_for_outputs(slider);
    make_room_for_states(slider);
    return slider;
}

// The guards have been laid afresh, so the twins are gone.
void gest_reset_sliding(gest_run *run) {
    gest_stop_sliding(run);
    run->sliding.slides.count = 0;
    run->sliding.slides.unlisted_spells = 0;
    if (run->sliding.slider == NULL) {
        run->sliding.slider = new_slider(run);
    }
    gest_slider *slider = run->sliding.slider;
    slider->surfaces.count = 0;
    slider->placings.count = 0;
    slider->first_twins.count = 0;
    slider->margin_guards.count = 0;
    slider->wanted.count = 0;
    slider->reviewed_at = -INFINITY;
}
