/*
 * The settings for peering on a link. As flags alone:
 *
 *     cli_group group = setting_flags_group(&flags, "Peering", link_option_table);
 *     cli_parse(...);
 *     setting_flags_collect(&flags, &given);
 *     link_options_read(&options, (const assignments *[]){&given, NULL}, why);
 */
#pragma once

#include "speaker/machine/machine.h"
#include "tools/common/keys.h"
#include "tools/speaker/settings.h"

typedef VEC(instance_id) instance_list;
typedef VEC(ow_address) address_list;

typedef struct link_options {
    link_settings settings; /* points into the rest */
    instance_list instances;
    address_list neighbors;
    keyring keys;
} link_options;

extern const setting link_option_table[];

/* Free the options also after a failure. */
bool link_options_read(link_options *options, const assignments *const *layers, problem *why);
void link_options_free(link_options *options);

/* Whether the settings for instance and area let this through. */
bool link_options_select(const link_options *options, instance_id instance, uint32_t area);
