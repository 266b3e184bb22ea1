/* The options that several commands take, and the full list for one command. */
#ifndef CLI_SHARED_OPTIONS_H
#define CLI_SHARED_OPTIONS_H

#include "cli/cli.h"

typedef struct option_group {
    const char *title; /* NULL continues the group before */
    const option *options;
    void *targets; /* what the offsets count from */
} option_group;

enum { MAX_OPTION_GROUPS = 7 };

/* Fills the shared options with their defaults, and a fresh seed. */
void shared_options_defaults(cli *run);

/* Lists every table that a command takes, its own first. Returns how many. */
int option_groups(const command *chosen, cli *run, void *arguments,
                  option_group groups[MAX_OPTION_GROUPS]);

#endif
