// The state of the discrete-event kernel. Activities and claims refer to one another by number, from 1, so
// that all of it is plain data.
#ifndef GEST_KERNEL_H
#define GEST_KERNEL_H

#include "gest/internal/base/facility.h"
#include "gest/internal/base/ring.h"
#include "gest/internal/guards/guards.h"

// What an event may write, as far as that concerns the rest of the run.
typedef struct {
    bool flow;  // a continuous state, or something that a derivative reads
    bool modes; // which submodel is active
} gest_writes;

typedef struct gest_activity gest_activity;

// An event or a process.
typedef struct {
    const char *name;
    size_t count; // of components
    gest_site_id site;
    bool is_process;
    gest_writes writes;
    size_t frame_size;
    void (*perform)(gest_run *run, gest_activity *self);
    const gest_site_id *pauses; // the statements at which a process can wait
    size_t pause_count;
} gest_task;

// One `wait until` statement.
typedef struct {
    gest_site_id site;
    size_t task;
    bool flows;
    bool reads_resources;
    bool reads_locals;
    const gest_guard_family *guards; // of each process that waits there
    size_t guard_family_count;
    size_t first_room; // the statement's own number, unless each component has a room
    size_t room_count;
} gest_wait_place;

typedef struct {
    const gest_task *tasks;
    size_t task_count;
    const gest_wait_place *waits;
    size_t wait_count;
    gest_facilities queues;
    gest_facilities resources;
} gest_discrete_model;

// An activity's number, and which of the activities that have had that number it is. Zero is empty.
typedef int64_t gest_handle;

// Checkpoints store these numbers.
typedef enum {
    GEST_UNUSED_ACTIVITY,
    GEST_BOOKED, // to happen, to start or to go on
    GEST_RUNNING,
    GEST_CANCELLED, // by itself, while running
    GEST_HOLDING,
    GEST_SLEEPING,   // in `wait until time >= t`
    GEST_REQUESTING, // any booking that it has is its timeout
    GEST_TAKING,
    GEST_WAITING,
    GEST_DISPLACED, // it would go on after `remaining`, but lacks a resource that was taken from it
} gest_status;

// A scheduled event or a live process. Its frame follows it in memory.
struct gest_activity {
    double priority;
    uint64_t order; // in which it was booked, or began to wait
    double time;    // of its booking
    double remaining;
    uint32_t number;
    uint32_t generation;
    uint32_t ticket; // only the booking that bears it is valid
    uint32_t task;
    uint32_t element;
    uint32_t resume; // the place in its process
    uint32_t next;   // in a line, or among the unused
    uint32_t previous;
    uint32_t claims;      // the latest
    uint32_t line;        // the queue or the `wait until` that it is in line for
    uint32_t slot;        // its first guard there, or where in its frame the item goes
    gest_site_id site;    // where it waits
    uint16_t lost_claims; // that were preempted, and are not yet granted again
    uint8_t status;
    bool is_in_line;
    bool is_booked;     // known only while it is being saved
    bool was_cut_short; // by an interrupt or a timeout
};

typedef struct {
    double time;
    uint32_t activity;
    uint32_t ticket;
} gest_booking;

// A booking for the present instant.
typedef struct {
    double priority; // minus infinity for a timeout
    uint64_t order;
    uint32_t activity;
    uint32_t ticket;
} gest_turn;

typedef struct {
    uint32_t first;
    uint32_t last;
} gest_line;

typedef struct {
    gest_ring ring; // a queue with a key keeps a heap in it
    gest_line takers;
    uint64_t order;
    const gest_facility *family;
} gest_queue;

// Units of a resource that a process holds or is in line for.
typedef struct {
    double priority;
    uint64_t order; // in which it was made
    int64_t units;
    uint32_t resource;
    uint32_t activity;
    uint32_t next; // among the holders or in the line
    uint32_t previous;
    uint32_t earlier; // of the same activity
    uint32_t parent;  // in its list's search tree, while there is one
    uint32_t children[2];
    bool is_granted;
    bool preempts;
    bool was_preempted;
} gest_claim;

// Ordered by priority, the highest first.
typedef struct {
    uint32_t first;
    uint32_t last;
    uint32_t root; // of its search tree, or 0
} gest_claim_list;

typedef struct {
    int64_t capacity;
    int64_t busy;
    int64_t waiting;
    gest_claim_list holders;
    gest_claim_list line;
} gest_resource;

typedef struct {
    gest_line line;
    uint32_t cursor;      // the next process that must look at its condition again
    uint32_t free_guards; // a chain of spare blocks
} gest_waiting_room;

// Where a room's cursor has stood. It counts only if the cursor is still there.
typedef struct {
    uint64_t order; // of the process under it
    size_t room;
} gest_look;

enum { GEST_CHUNK_BITS = 10 };

typedef struct {
    gest_context *context;
    const double *now; // the context's time, one load nearer
    const gest_discrete_model *model;
    gest_guards *guards; // of which waiting processes take some

    // The future is a heap ordered by time alone. What falls due moves to the present, a second heap that
    // orders it by priority, so times that differ only by rounding are ordered as one.
    gest_booking *future;
    size_t future_count;
    size_t future_capacity;
    size_t stale_count; // never fewer than the cancelled bookings in the future
    gest_turn *present;
    size_t present_count;
    size_t present_capacity;
    uint64_t order;

    // Activities lie in chunks, so that a running process's frame stays put.
    unsigned char **chunks;
    size_t chunk_count;
    size_t chunk_capacity;
    size_t activity_size;
    uint32_t activity_end; // of the numbers that this run has used
    uint32_t unused;

    gest_claim *claims;
    size_t claim_end;
    size_t claim_capacity;
    uint32_t unused_claims;

    gest_queue *queues;
    size_t queue_count;
    gest_resource *resources;
    size_t resource_count;
    gest_waiting_room *rooms;
    size_t room_count;
    gest_look *looks; // a heap, the longest wait first
    size_t look_count;
    size_t look_capacity;
    bool is_touched;  // some room has a cursor
    uint64_t wakings; // how often a process has left a room
} gest_kernel;

void gest_kernel_create(gest_kernel *kernel, gest_context *context, const gest_discrete_model *model,
                        gest_guards *guards);
void gest_kernel_reset(gest_kernel *kernel);
// Frees all that counts against the memory limit. The kernel must then be reset.
void gest_kernel_shrink(gest_kernel *kernel);

#endif
