// A resource serves its line by priority and then in order of arrival, and nobody overtakes the first.
#include "discrete/kernel.h"

#include "discrete/claims.h"

#include <inttypes.h>

void gest_set_capacity(gest_kernel *kernel, gest_resource *resource, int64_t capacity, gest_site_id site) {
    if (capacity < 0) {
        gest_fail(kernel->context, site, "the capacity of '%s' cannot be negative, but is %" PRId64,
                  gest_subject(kernel->context, site), capacity);
    }
    resource->capacity = capacity;
}

static void join_line(gest_kernel *kernel, gest_resource *resource, uint32_t number) {
    gest_insert_claim(kernel->claims, &resource->line, number);
    resource->waiting++;
}

static void leave_line(gest_kernel *kernel, gest_resource *resource, uint32_t number) {
    gest_unlink_claim(kernel->claims, &resource->line, number);
    resource->waiting--;
}

static void take_units(gest_kernel *kernel, gest_resource *resource, uint32_t number) {
    kernel->claims[number].is_granted = true;
    gest_insert_claim(kernel->claims, &resource->holders, number);
    resource->busy += kernel->claims[number].units;
}

static void return_units(gest_kernel *kernel, gest_resource *resource, uint32_t number) {
    gest_unlink_claim(kernel->claims, &resource->holders, number);
    kernel->claims[number].is_granted = false;
    resource->busy -= kernel->claims[number].units;
}

// A hold that ends at this instant has been served in full, and keeps its turn.
static void suspend_hold(gest_kernel *kernel, gest_activity *victim) {
    if (victim->status == GEST_HOLDING && victim->time > *kernel->now + gest_slack(*kernel->now)) {
        victim->remaining = victim->time - *kernel->now;
        victim->status = GEST_DISPLACED;
        gest_unbook(kernel, victim);
    }
}

void gest_perform_preempted(gest_kernel *kernel, gest_activity *activity) {
    if (activity->status != GEST_HOLDING) {
        activity->remaining = activity->was_cut_short ? activity->remaining : 0;
        activity->status = GEST_DISPLACED;
        return;
    }
    activity->status = GEST_RUNNING;
    kernel->model->tasks[activity->task].perform(kernel->context->run, activity);
    if (!gest_is_suspended(activity)) {
        gest_retire(kernel, activity);
    } else if (activity->lost_claims > 0) {
        suspend_hold(kernel, activity);
    }
}

static void displace(gest_kernel *kernel, gest_resource *resource, uint32_t number) {
    gest_activity *victim = gest_activity_at(kernel, kernel->claims[number].activity);
    return_units(kernel, resource, number);
    kernel->claims[number].was_preempted = true;
    join_line(kernel, resource, number);
    victim->lost_claims++;
    suspend_hold(kernel, victim);
}

// The first holder from `number` backwards that a claim may preempt, or 0. The last holder is the first to
// go: the lowest, and of those the latest.
static uint32_t next_victim(const gest_claim *claims, uint32_t number, const gest_claim *claim) {
    while (number != 0 && claims[number].activity == claim->activity) {
        number = claims[number].previous;
    }
    return number != 0 && claims[number].priority < claim->priority ? number : 0;
}

static bool can_preempt_enough(const gest_claim *claims, const gest_resource *resource,
                               const gest_claim *claim) {
    int64_t lacking = claim->units - (resource->capacity - resource->busy);
    for (uint32_t victim = next_victim(claims, resource->holders.last, claim); victim != 0 && lacking > 0;
         victim = next_victim(claims, claims[victim].previous, claim)) {
        lacking -= claims[victim].units;
    }
    return lacking <= 0;
}

static bool make_room(gest_kernel *kernel, gest_resource *resource, const gest_claim *claim) {
    const gest_claim *claims = kernel->claims;
    if (claim->preempts && can_preempt_enough(claims, resource, claim)) {
        while (claim->units > resource->capacity - resource->busy) {
            displace(kernel, resource, next_victim(claims, resource->holders.last, claim));
        }
    }
    return claim->units <= resource->capacity - resource->busy;
}

static void resume_displaced(gest_kernel *kernel, gest_activity *activity) {
    if (activity->status == GEST_WAITING) {
        gest_touch_room(kernel, gest_room_of(kernel, activity));
    } else if (activity->status == GEST_DISPLACED && (activity->was_cut_short || activity->remaining == 0)) {
        gest_wake(kernel, activity);
    } else if (activity->status == GEST_DISPLACED) {
        gest_hold(kernel, activity, gest_after(kernel->context, activity->remaining, activity->site),
                  activity->site);
    }
}

static void announce_grant(gest_kernel *kernel, gest_claim *claim) {
    gest_activity *activity = gest_activity_at(kernel, claim->activity);
    if (claim->was_preempted) {
        claim->was_preempted = false;
        if (--activity->lost_claims == 0) {
            resume_displaced(kernel, activity);
        }
    } else if (activity->status == GEST_REQUESTING) {
        gest_unbook(kernel, activity);
        gest_wake(kernel, activity);
    }
}

static void serve(gest_kernel *kernel, gest_resource *resource) {
    while (resource->line.first != 0 && make_room(kernel, resource, &kernel->claims[resource->line.first])) {
        const uint32_t number = resource->line.first;
        leave_line(kernel, resource, number);
        take_units(kernel, resource, number);
        announce_grant(kernel, &kernel->claims[number]);
    }
    if (kernel->model->wait_count > 0) {
        gest_touch_resource_readers(kernel);
    }
}

static uint32_t new_claim(gest_kernel *kernel, gest_site_id site) {
    const uint32_t unused = kernel->unused_claims;
    if (unused != 0) {
        kernel->unused_claims = kernel->claims[unused].next;
        return unused;
    }
    if (kernel->claim_end >= kernel->claim_capacity) {
        gest_charge(kernel->context, kernel->claim_capacity * sizeof(gest_claim), kernel->claim_end - 1,
                    site);
        kernel->claims =
            gest_grow(kernel->context, kernel->claims, &kernel->claim_capacity, sizeof(gest_claim));
    }
    return (uint32_t)kernel->claim_end++;
}

// A resource without any capacity is a way to close it, so a request for one unit is never an error.
static void check_request(gest_kernel *kernel, const gest_resource *resource, int64_t units, double priority,
                          gest_site_id site) {
    if (units < 1 || (units > 1 && units > resource->capacity)) {
        gest_fail(kernel->context, site,
                  "'%s' asks for %" PRId64 " units at time " GEST_TIME_FORMAT
                  ", but may ask for 1 to %" PRId64,
                  gest_subject(kernel->context, site), units, *kernel->now, resource->capacity);
    }
    if (isnan(priority)) {
        gest_fail_priority(kernel->context, site);
    }
}

bool gest_acquire(gest_kernel *kernel, gest_activity *self, gest_resource *resource, int64_t units,
                  double priority, bool preempts, gest_site_id site) {
    check_request(kernel, resource, units, priority, site);
    const uint32_t number = new_claim(kernel, site);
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
    serve(kernel, resource);
    if (!kernel->claims[number].is_granted) {
        self->status = GEST_REQUESTING;
    }
    return kernel->claims[number].is_granted;
}

void gest_set_timeout(gest_kernel *kernel, gest_activity *self, double time) {
    gest_book(kernel, self, time, -INFINITY, self->site);
}

// `link` is where the activity's list points at the claim. Returns the claim's resource.
static gest_resource *drop_claim(gest_kernel *kernel, gest_activity *activity, uint32_t *link) {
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

void gest_release(gest_kernel *kernel, gest_activity *self, gest_resource *resource, gest_site_id site) {
    uint32_t *link = &self->claims;
    while (*link != 0 && &kernel->resources[kernel->claims[*link].resource] != resource) {
        link = &kernel->claims[*link].earlier;
    }
    if (*link == 0) {
        gest_advise(kernel->context,
                    "a process releases only what it has acquired; after a timeout, leave with 'exit'");
        gest_fail(kernel->context, site,
                  "'%s' at time " GEST_TIME_FORMAT " gives back what the process does not hold",
                  gest_subject(kernel->context, site), *kernel->now);
    }
    serve(kernel, drop_claim(kernel, self, link));
}

void gest_withdraw(gest_kernel *kernel, gest_activity *activity) {
    serve(kernel, drop_claim(kernel, activity, &activity->claims));
}

void gest_release_all(gest_kernel *kernel, gest_activity *activity) {
    // So that a grant on the way does not wake it.
    activity->status = GEST_CANCELLED;
    while (activity->claims != 0) {
        gest_withdraw(kernel, activity);
    }
}

void gest_serve_all(gest_kernel *kernel) {
    for (size_t index = 0; index < kernel->resource_count; index++) {
        serve(kernel, &kernel->resources[index]);
    }
}

void gest_restore_claim(gest_kernel *kernel, gest_claim claim) {
    const uint32_t number = new_claim(kernel, GEST_NO_SITE);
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
        gest_link_claim(kernel->claims, &resource->line, resource->line.last, number);
        resource->waiting++;
    }
}
