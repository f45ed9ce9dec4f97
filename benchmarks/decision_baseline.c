/*
 * The baseline for the time from a reading to its decision: the same sleeps and like arithmetic, in C.
 * It wakes at 1 kHz. In every tenth cycle it takes a reading, and does what the control loop does during a fill: it checks
 * the interlocks, updates the rate of rise and its regression line, and tests the fill's exit conditions.
 * Halfway between two readings it only watches the clock for BUSY_US. That shows how often the machine interrupts any work so long.
 * Usage: decision_baseline SECONDS BUSY_US
 * Prints the median, p99 and p99.9 of the decision time, and then the p99.9 of the time spent watching, in microseconds.
 */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

enum { CYCLES_PER_READING = 10, READINGS_PER_S = 100 };

struct fill {
    double last_s, last_pa, recent_pa_per_s;
    double count, first_s, mean_s, mean_pa, sum_ss, sum_sp, sum_pp;
    double trusted_s, trusted_pa, trusted_pa_per_s;
};

/* Volatile, so that the compiler cannot work out the decision in advance. */
static volatile double max_pa = 1e9, expected_pa_per_s = 90;
static volatile int open_valves = 1, stop;

static long long now_ns(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return now.tv_sec * 1000000000LL + now.tv_nsec;
}

static void add(struct fill *fill, double time_s, double pa) {
    double step_s = time_s - fill->last_s;
    fill->recent_pa_per_s += (pa - fill->last_pa - fill->recent_pa_per_s * step_s) / (step_s + 0.03);
    fill->last_s = time_s;
    fill->last_pa = pa;
    if (fill->count == 0) {
        fill->first_s = fill->mean_s = time_s;
        fill->mean_pa = pa;
    }
    double from_s = time_s - fill->mean_s, from_pa = pa - fill->mean_pa, weight = fill->count / (fill->count + 1);
    fill->count++;
    fill->sum_ss += from_s * from_s * weight;
    fill->sum_sp += from_s * from_pa * weight;
    fill->sum_pp += from_pa * from_pa * weight;
    fill->mean_s += from_s / fill->count;
    fill->mean_pa += from_pa / fill->count;
}

__attribute__((noinline)) static int must_stop(struct fill *fill, double time_s, double pa) {
    if (pa > max_pa || (open_valves & 3) == 3 || isnan(pa)) {
        return 1;
    }
    add(fill, time_s, pa);
    if (pa - fill->trusted_pa >= 0.25 * fill->trusted_pa_per_s * (time_s - fill->trusted_s)) {
        fill->trusted_s = time_s;
        fill->trusted_pa = pa;
        fill->trusted_pa_per_s = fill->recent_pa_per_s;
    }
    if (fill->trusted_pa + fill->trusted_pa_per_s * (time_s - fill->trusted_s + 0.15) >= max_pa
        || pa + 0.15 * fill->recent_pa_per_s >= max_pa) {
        return 1;
    } else if (time_s - fill->first_s < 1) {
        return 0;
    }
    double slope = fill->sum_sp / fill->sum_ss;
    double error = sqrt(fmax(0, fill->sum_pp - slope * fill->sum_sp) / (fill->count - 2) / fill->sum_ss);
    fill->count = fill->sum_ss = fill->sum_sp = fill->sum_pp = 0;
    return slope + 5 * error < 0.05 * expected_pa_per_s;
}

static double watch_clock_us(double least_us) {
    long long start_ns = now_ns();
    double elapsed_us;
    do {
        elapsed_us = (now_ns() - start_ns) / 1e3;
    } while (elapsed_us < least_us);
    return elapsed_us;
}

static int ascending(const void *first, const void *second) {
    return (*(const double *)first > *(const double *)second) - (*(const double *)first < *(const double *)second);
}

int main(int count, char **arguments) {
    int readings = count == 3 ? atoi(arguments[1]) * READINGS_PER_S : 0;
    double *times_us = readings > 0 ? calloc(2 * readings, sizeof *times_us) : NULL;
    if (times_us == NULL) {
        fputs("Usage: decision_baseline SECONDS BUSY_US\n", stderr);
        return 2;
    }
    double *busy_us = times_us + readings, least_busy_us = atof(arguments[2]);
    struct fill fill = {0};
    long long planned_ns = now_ns();
    for (int reading = 0; reading < readings; reading++) {
        for (int cycle = 0; cycle < CYCLES_PER_READING; cycle++) {
            planned_ns += 1000000;
            struct timespec planned = {planned_ns / 1000000000, planned_ns % 1000000000};
            clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &planned, NULL);
            if (cycle == CYCLES_PER_READING / 2) {
                busy_us[reading] = watch_clock_us(least_busy_us);
            }
        }
        double time_s = (double)(reading + 1) / READINGS_PER_S, pa = expected_pa_per_s * time_s + 0.1 * drand48();
        long long read_ns = now_ns();
        stop = must_stop(&fill, time_s, pa);
        times_us[reading] = (now_ns() - read_ns) / 1e3;
    }
    qsort(times_us, readings, sizeof *times_us, ascending);
    qsort(busy_us, readings, sizeof *busy_us, ascending);
    int p99 = (int)(0.99 * readings), p999 = (int)(0.999 * readings);
    printf("%f %f %f %f\n", times_us[readings / 2], times_us[p99], times_us[p999], busy_us[p999]);
    return 0;
}
