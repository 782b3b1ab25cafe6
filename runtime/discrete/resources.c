// A resource serves its line by priority and then in order of arrival, and nobody overtakes the first.
#include "discrete/kernel.h"

#include "hybrid/failure.h"

#include <inttypes.h>

void gest_set_capacity(gest_run *run, gest_resource *resource, int64_t capacity, gest_site_id site) {
    if (capacity < 0) {
        gest_fail(run, site, "the capacity of '%s' cannot be negative, but is %" PRId64,
                  gest_subject(run, site), capacity);
    }
    resource->capacity = capacity;
}

// Inserts after the claim `previous`, or first if that is 0.
static void link_claim(gest_claim *claims, gest_line *line, uint32_t previous, uint32_t number) {
    uint32_t *forward = previous != 0 ? &claims[previous].next : &line->first;
    claims[number].previous = previous;
    claims[number].next = *forward;
    *(*forward != 0 ? &claims[*forward].previous : &line->last) = number;
    *forward = number;
}

static void unlink_claim(gest_claim *claims, gest_line *line, uint32_t number) {
    const gest_claim *claim = &claims[number];
    *(claim->previous != 0 ? &claims[claim->previous].next : &line->first) = claim->next;
    *(claim->next != 0 ? &claims[claim->next].previous : &line->last) = claim->previous;
}

// One that was preempted goes ahead of its equals.
static bool goes_before(const gest_claim *newcomer, const gest_claim *other) {
    return newcomer->was_preempted ? newcomer->priority >= other->priority
                                   : newcomer->priority > other->priority;
}

// Searches from both ends, since only the lowest priority ever has a long backlog.
static void join_line(gest_kernel *kernel, gest_resource *resource, uint32_t number) {
    gest_claim *claims = kernel->claims;
    uint32_t behind = resource->line.last;
    for (uint32_t ahead = resource->line.first; behind != 0 && goes_before(&claims[number], &claims[behind]);
         ahead = claims[ahead].next) {
        if (goes_before(&claims[number], &claims[ahead])) {
            behind = claims[ahead].previous;
            break;
        }
        behind = claims[behind].previous;
    }
    link_claim(claims, &resource->line, behind, number);
    resource->waiting++;
}

static void leave_line(gest_kernel *kernel, gest_resource *resource, uint32_t number) {
    unlink_claim(kernel->claims, &resource->line, number);
    resource->waiting--;
}

static void take_units(gest_kernel *kernel, gest_resource *resource, uint32_t number) {
    link_claim(kernel->claims, &resource->holders, resource->holders.last, number);
    kernel->claims[number].is_granted = true;
    resource->busy += kernel->claims[number].units;
}

static void return_units(gest_kernel *kernel, gest_resource *resource, uint32_t number) {
    unlink_claim(kernel->claims, &resource->holders, number);
    kernel->claims[number].is_granted = false;
    resource->busy -= kernel->claims[number].units;
}

static void displace(gest_run *run, gest_resource *resource, uint32_t number) {
    gest_kernel *kernel = &run->kernel;
    gest_activity *victim = gest_activity_at(kernel, kernel->claims[number].activity);
    return_units(kernel, resource, number);
    kernel->claims[number].was_preempted = true;
    join_line(kernel, resource, number);
    victim->lost_claims++;
    if (victim->status == GEST_HOLDING) {
        victim->remaining = gest_greater(victim->time - run->time, 0);
        victim->status = GEST_DISPLACED;
        gest_unbook(run, victim);
    }
}

// Sums the units that a claim could preempt, and finds the first to go: the lowest, and of those the latest.
static int64_t find_victims(const gest_kernel *kernel, const gest_resource *resource, const gest_claim *claim,
                            uint32_t *first) {
    int64_t units = 0;
    *first = 0;
    for (uint32_t number = resource->holders.first; number != 0; number = kernel->claims[number].next) {
        const gest_claim *holder = &kernel->claims[number];
        if (holder->priority < claim->priority && holder->activity != claim->activity) {
            units += holder->units;
            *first = *first == 0 || holder->priority <= kernel->claims[*first].priority ? number : *first;
        }
    }
    return units;
}

static bool make_room(gest_run *run, gest_resource *resource, const gest_claim *claim) {
    uint32_t victim = 0;
    while (claim->units > resource->capacity - resource->busy) {
        if (!claim->preempts || claim->units > resource->capacity - resource->busy +
                                                   find_victims(&run->kernel, resource, claim, &victim)) {
            return false;
        }
        displace(run, resource, victim);
    }
    return true;
}

static void resume_displaced(gest_run *run, gest_activity *activity) {
    if (activity->status == GEST_WAITING) {
        gest_touch(run, activity->line);
    } else if (activity->status == GEST_DISPLACED && (activity->was_cut_short || activity->remaining == 0)) {
        gest_wake(run, activity);
    } else if (activity->status == GEST_DISPLACED) {
        gest_hold(run, activity, gest_after(run, activity->remaining, activity->site), activity->site);
    }
}

static void announce_grant(gest_run *run, gest_claim *claim) {
    gest_activity *activity = gest_activity_at(&run->kernel, claim->activity);
    if (claim->was_preempted) {
        claim->was_preempted = false;
        if (--activity->lost_claims == 0) {
            resume_displaced(run, activity);
        }
    } else if (activity->status == GEST_REQUESTING) {
        gest_unbook(run, activity);
        gest_wake(run, activity);
    }
}

static void serve(gest_run *run, gest_resource *resource) {
    gest_kernel *kernel = &run->kernel;
    while (resource->line.first != 0 && make_room(run, resource, &kernel->claims[resource->line.first])) {
        const uint32_t number = resource->line.first;
        leave_line(kernel, resource, number);
        take_units(kernel, resource, number);
        announce_grant(run, &kernel->claims[number]);
    }
    if (run->model->wait_count > 0) {
        gest_touch_resource_readers(run);
    }
}

static uint32_t new_claim(gest_run *run, gest_site_id site) {
    gest_kernel *kernel = &run->kernel;
    const uint32_t unused = kernel->unused_claims;
    if (unused != 0) {
        kernel->unused_claims = kernel->claims[unused].next;
        return unused;
    }
    if (kernel->claim_end >= kernel->claim_capacity) {
        gest_charge(run, kernel->claim_capacity * sizeof(gest_claim), kernel->claim_end - 1, site);
        kernel->claims = gest_grow(run, kernel->claims, &kernel->claim_capacity, sizeof(gest_claim));
    }
    return (uint32_t)kernel->claim_end++;
}

// A resource without any capacity is a way to close it, so a request for one unit is never an error.
static void check_request(gest_run *run, const gest_resource *resource, int64_t units, double priority,
                          gest_site_id site) {
    if (units < 1 || (units > 1 && units > resource->capacity)) {
        gest_fail(run, site,
                  "'%s' asks for %" PRId64 " units at time " GEST_TIME_FORMAT
                  ", but may ask for 1 to %" PRId64,
                  gest_subject(run, site), units, run->time, resource->capacity);
    }
    if (isnan(priority)) {
        gest_fail_priority(run, site);
    }
}

bool gest_acquire(gest_run *run, gest_activity *self, gest_resource *resource, int64_t units, double priority,
                  bool preempts, gest_site_id site) {
    gest_kernel *kernel = &run->kernel;
    check_request(run, resource, units, priority, site);
    const uint32_t number = new_claim(run, site);
    kernel->claims[number] = (gest_claim){.priority = priority,
                                          .order = ++kernel->order,
                                          .units = units,
                                          .resource = (uint32_t)(resource - kernel->resources),
                                          .activity = self->number,
                                          .earlier = self->claims,
                                          .preempts = preempts};
    self->claims = number;
    self->site = site;
    self->was_cut_short = false;
    join_line(kernel, resource, number);
    serve(run, resource);
    if (!kernel->claims[number].is_granted) {
        self->status = GEST_REQUESTING;
    }
    return kernel->claims[number].is_granted;
}

void gest_set_timeout(gest_run *run, gest_activity *self, double time) {
    gest_book(run, self, time, -INFINITY, self->site);
}

// `link` is where the activity's list points at the claim. Returns the claim's resource.
static gest_resource *drop_claim(gest_run *run, gest_activity *activity, uint32_t *link) {
    gest_kernel *kernel = &run->kernel;
    const uint32_t number = *link;
    gest_claim *claim = &kernel->claims[number];
    gest_resource *resource = &kernel->resources[claim->resource];
    (claim->is_granted ? return_units : leave_line)(kernel, resource, number);
    activity->lost_claims -= claim->was_preempted;
    *link = claim->earlier;
    claim->next = kernel->unused_claims;
    kernel->unused_claims = number;
    return resource;
}

void gest_release(gest_run *run, gest_activity *self, gest_resource *resource, gest_site_id site) {
    gest_kernel *kernel = &run->kernel;
    uint32_t *link = &self->claims;
    while (*link != 0 && &kernel->resources[kernel->claims[*link].resource] != resource) {
        link = &kernel->claims[*link].earlier;
    }
    if (*link == 0) {
        gest_advise(run, "a process releases only what it has acquired; after a timeout, leave with 'exit'");
        gest_fail(run, site, "'%s' at time " GEST_TIME_FORMAT " gives back what the process does not hold",
                  gest_subject(run, site), run->time);
    }
    serve(run, drop_claim(run, self, link));
}

void gest_withdraw(gest_run *run, gest_activity *activity) {
    serve(run, drop_claim(run, activity, &activity->claims));
}

void gest_release_all(gest_run *run, gest_activity *activity) {
    // So that a grant on the way does not wake it.
    activity->status = GEST_CANCELLED;
    while (activity->claims != 0) {
        gest_withdraw(run, activity);
    }
}

void gest_serve_all(gest_run *run) {
    for (size_t index = 0; index < run->kernel.resource_count; index++) {
        serve(run, &run->kernel.resources[index]);
    }
}

void gest_restore_claim(gest_run *run, gest_claim claim) {
    gest_kernel *kernel = &run->kernel;
    const uint32_t number = new_claim(run, GEST_NO_SITE);
    gest_resource *resource = &kernel->resources[claim.resource];
    gest_activity *activity = gest_activity_at(kernel, claim.activity);
    uint32_t *link = &activity->claims;
    while (*link != 0 && kernel->claims[*link].order > claim.order) {
        link = &kernel->claims[*link].earlier;
    }
    claim.earlier = *link;
    *link = number;
    kernel->claims[number] = claim;
    activity->lost_claims += claim.was_preempted;
    if (claim.is_granted) {
        take_units(kernel, resource, number);
    } else {
        link_claim(kernel->claims, &resource->line, resource->line.last, number);
        resource->waiting++;
    }
}
