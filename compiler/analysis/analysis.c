#include "analysis/analysis.h"

#include "analysis/experiments/experiments.h"
#include "constraints/constraints.h"
#include "passes/check.h"

static bool is_block(const AstItem *item) {
    return item->kind == ITEM_MODEL || item->kind == ITEM_EXPERIMENT || item->kind == ITEM_FRAME ||
           item->kind == ITEM_PARAMETER_SET;
}

// The experiments of imported files are not run, so they do not count.
static bool is_foreign_experiment(const Program *program, const AstItem *item) {
    return item->kind == ITEM_EXPERIMENT && item->span.source != program->source;
}

static Library *open_library(const Program *program, Diagnostics *diagnostics) {
    Library *library = NEW(Library, .program = program, .diagnostics = diagnostics, .resolvers = resolvers,
                           .builtin_names = builtin_names());
    EACH (item, program->items) {
        if (is_block(item) && !is_foreign_experiment(program, item)) {
            add_block(library, item);
        }
    }
    return library;
}

static Analyser *start_system(Library *library, const AstItem *block) {
    System *system =
        NEW(System, .name = block != NULL && block->kind == ITEM_EXPERIMENT ? block->name.text : NULL,
            .span = block != NULL ? block->span : (Span){0}, .plan = {.relative_tolerance = 1e-6, .seed = 1});
    system->plan.run_span = system->span;
    Analyser *analyser = NEW(Analyser, .library = library, .system = system);
    analyser->file = NEW(Scope, .analyser = analyser, .reachable = truth(true), .owner = "", .prefix = "",
                         .shape_prefix = "");
    Members declarations = {0};
    EACH (item, library->program->items) {
        if (!is_block(item) && item->kind != ITEM_IMPORT) {
            PUSH(declarations, (Member){.item = item});
        }
    }
    populate(analyser->file, declarations);
    return analyser;
}

static bool takes_settings(const AstItem *block, AnalysisOptions options) {
    if (block->kind == ITEM_EXPERIMENT) {
        return options.experiment == NULL || same(options.experiment, block->name.text);
    }
    return block->kind == ITEM_MODEL && options.is_for_library;
}

// `block` is the model itself, or an experiment or a parameter set on it.
static System *make_system(Library *library, const AstItem *block, AnalysisOptions options) {
    const size_t first_new = library->diagnostics->list.count;
    Analyser *analyser = start_system(library, block);
    const AstItem *model = block->kind == ITEM_MODEL ? block : find_model(analyser->file, block->block.base);
    if (model == NULL) {
        return NULL;
    }
    analyser->system->model_name = model->name.text;
    analyser->root = instantiate(analyser, model, NULL);
    if (block != model) {
        add_experiment(analyser, block);
    }
    if (takes_settings(block, options)) {
        EACH (command, options.settings) {
            map_put(&analyser->overrides, command->name, NEW(Override, .command = command));
        }
    }
    elaborate_equations(analyser->file);
    elaborate_equations(analyser->root);
    if (block != model) {
        elaborate_settings(analyser->experiment);
    }
    elaborate_behaviour(analyser->root);
    if (block->kind == ITEM_EXPERIMENT) {
        elaborate_behaviour(analyser->experiment);
        lower_experiment(analyser->experiment);
        explain_frames(analyser, first_new);
    }
    if (options.is_for_library) {
        prepare_for_embedding(analyser);
    }
    // A parameter set is checked only for its own lines.
    if (block->kind != ITEM_PARAMETER_SET) {
        finish_system(analyser);
        check_equations(analyser->system, library->diagnostics);
        solve_constraints(analyser->system, library->diagnostics);
        check_clocks(analyser->system, library->diagnostics);
        PUSH(library->analysers, analyser);
    }
    return analyser->system;
}

static void add_system(Systems *systems, System *system) {
    if (system != NULL) {
        PUSH(*systems, system);
    }
}

Analysis analyse(const Program *program, AnalysisOptions options, Diagnostics *diagnostics) {
    Analysis analysis = {0};
    if (program->is_shapeless) {
        return analysis;
    }
    Library *library = open_library(program, diagnostics);
    EACH (item, program->items) {
        if (item->kind == ITEM_EXPERIMENT && block_named(library, item->kind, item->name.text) == item) {
            add_system(&analysis.experiments, make_system(library, item, options));
        }
    }
    // The last first, since a coupled model is usually written after its parts, and brings them with it.
    for (size_t index = program->items.count; index-- > 0;) {
        const AstItem *item = program->items.items[index];
        if (item->kind == ITEM_MODEL && map_get(&library->reached_models, item->name.text) == NULL) {
            add_system(&analysis.models, make_system(library, item, options));
        }
    }
    EACH (item, program->items) {
        if (item->kind == ITEM_PARAMETER_SET) {
            make_system(library, item, options);
        }
    }
    if (analysis.experiments.count + analysis.models.count == 0) {
        elaborate_equations(start_system(library, NULL)->file);
    }
    analysis.library = library;
    return analysis;
}

System *analyse_model(const Program *program, const char *name, Diagnostics *diagnostics) {
    Library *library = open_library(program, diagnostics);
    const AstItem *model = block_named(library, ITEM_MODEL, name);
    return model != NULL && !program->is_shapeless ? make_system(library, model, (AnalysisOptions){0}) : NULL;
}

System *analyse_for_library(const Program *program, const char *name, CommandSettings settings,
                            Diagnostics *diagnostics) {
    Library *library = open_library(program, diagnostics);
    const AstItem *block = block_named(library, ITEM_MODEL, name);
    block = block != NULL ? block : block_named(library, ITEM_EXPERIMENT, name);
    return block != NULL
               ? make_system(library, block, (AnalysisOptions){.settings = settings, .is_for_library = true})
               : NULL;
}
