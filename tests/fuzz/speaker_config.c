/* Any bytes as ospf-speaker's configuration file. */
#include "tools/speaker/config.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* Each value by itself; but not key-file, which would open whatever path the input names. */
static void parse_values(const assignments *given)
{
    for_each (const assignment, each, given) {
        const setting *row = each->setting;
        service_options service = {0};
        link_options link = {0};
        char *target =
            setting_find(link_option_table, row->name) ? (char *)&link : (char *)&service;
        problem why;
        if (strcmp(row->name, "key-file") != 0)
            row->parse(target + row->offset, each->value, &why);
        vec_free(&service.interfaces);
        link_options_free(&link);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    stream *in = stream_over("input", (ow_bytes){data, size});
    config_file file = {0};
    problem why;
    config_file_read(&file, in, service_option_table, link_option_table, &why);
    parse_values(&file.general);
    for_each (const interface_section, section, &file.sections)
        parse_values(&section->given);
    config_file_free(&file);
    stream_close(in);
    return 0;
}
