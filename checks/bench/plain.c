/* A plain task-array scheduler, to hold Ticklab's against. firmware/bench is its twin. */

#include <stddef.h>
#include <stdint.h>

typedef struct {
    void (*run)(void);
    uint16_t delay;
    uint16_t period;
    volatile uint8_t run_me;
} Task;

static Task tasks[TASKS];
static volatile uint32_t runs;

static void count_a_run(void) { runs++; }

static void add(uint32_t slot, uint32_t period) {
    tasks[slot].run = count_a_run;
    tasks[slot].delay = 1;
    tasks[slot].period = (uint16_t)period;
}

static void tick(void) {
    for (Task *task = tasks; task < tasks + TASKS; task++) {
        if (task->run != NULL && --task->delay == 0) {
            task->delay = task->period;
            task->run_me++;
        }
    }
}

static void dispatch(void) {
    for (Task *task = tasks; task < tasks + TASKS; task++) {
        if (task->run_me > 0) {
            task->run();
            __asm__ volatile("cpsid i" ::: "memory");
            task->run_me--;
            if (task->period == 0) {
                task->run = NULL;
            }
            __asm__ volatile("cpsie i" ::: "memory");
        }
    }
}

static uint32_t runs_so_far(void) { return runs; }

__attribute__((section(".entries"), used)) static const uintptr_t entries[] = {
    (uintptr_t)add, (uintptr_t)tick, (uintptr_t)dispatch, (uintptr_t)runs_so_far};
