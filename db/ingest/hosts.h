/* Routers' names from a file in the format of /etc/hosts. */
#pragma once

#include "db/base/names.h"
#include "db/base/problem.h"

/*
 * Each line is a router ID, its name and any aliases. IPv6 lines are passed over, and other lines
 * that name no router are reported. Fails if the file cannot be read or holds only such lines.
 */
bool hosts_read(const char *path, name_table *names, const notifier *notices, problem *why);
