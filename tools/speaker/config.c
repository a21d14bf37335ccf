#include "tools/speaker/config.h"

#include "db/base/text.h"
#include "speaker/linux/interfaces.h"

enum { DEFAULT_QUEUE_SIZE = 64 << 20, DEFAULT_TIMEOUT = 180, MAX_INTERFACES = 256 };

static bool parse_interface(void *field, const char *text, problem *why)
{
    if (!*text || strpbrk(text, " \t,/"))
        return fail(why, "\"%s\" is not the name of one interface, such as eth0.", text);
    vec_push((cli_list *)field, text);
    return true;
}

static bool parse_endpoint(void *field, const char *text, problem *why)
{
    return http_endpoint_parse(text, field) ||
           fail(why, "\"%s\" is not a port or an address with one: 9189, 0.0.0.0:9189, [::1]:9189.",
                text);
}

#define FIELD(member) offsetof(service_options, member)

const setting service_option_table[] = {
    {"interface", 'i', CLI_LIST, "NAME", "where the routers are; repeatable", parse_interface,
     FIELD(interfaces)},
    {"db", 0, CLI_TEXT, "FILE", "the store to record to, made if need be", parse_text, FIELD(db)},
    {"once", 0, CLI_FLAG, NULL, "synchronise, save and exit", parse_yes_or_no, FIELD(once)},
    {"timeout", 0, CLI_TEXT, "SECONDS", "how long --once may take (180)", parse_count,
     FIELD(timeout)},
    {"listen-only", 0, CLI_FLAG, NULL, "send nothing, and record what is overheard",
     parse_yes_or_no, FIELD(listen_only)},
    {"retention", 0, CLI_TEXT, "DURATION", "drop history older than this, such as 30d",
     parse_duration, FIELD(retention)},
    {"metrics", 0, CLI_TEXT, "[ADDRESS:]PORT",
     "serve Prometheus metrics; on 127.0.0.1 unless an address is given", parse_endpoint,
     FIELD(metrics)},
    {"json", 0, CLI_FLAG, NULL, "print events as JSON Lines", parse_yes_or_no, FIELD(json)},
    {"quiet", 'q', CLI_FLAG, NULL, "print no events", parse_yes_or_no, FIELD(quiet)},
    {"verbose", 'v', CLI_FLAG, NULL, "tell of every change in a neighbor's state", parse_yes_or_no,
     FIELD(verbose)},
    {"names", 0, CLI_TEXT, "FILE", "routers' names for events, in the format of /etc/hosts",
     parse_text, FIELD(names)},
    {"user", 0, CLI_TEXT, "NAME", "whom root becomes, instead of the owner of the store's folder",
     parse_text, FIELD(user)},
    {"max-neighbors", 0, CLI_TEXT, "N", "on one link, in one instance (256)", parse_count,
     FIELD(max_neighbors)},
    {"max-lsas", 0, CLI_TEXT, "N", "in all (1000000)", parse_count, FIELD(max_lsas)},
    {"queue-size", 0, CLI_TEXT, "SIZE", "memory for history that waits for the disk (64M)",
     parse_size, FIELD(queue_size)},
    {0},
};

/* In the order of precedence, ending with a null. */
typedef struct layers {
    const assignments *at[4];
} layers;

static layers general_layers(const config *settings)
{
    return (layers){{settings->flags, &settings->file.general}};
}

static layers interface_layers(const config *settings, const char *name)
{
    const interface_section *section = config_file_section(&settings->file, name);
    if (!section)
        return general_layers(settings);
    return (layers){{settings->flags, &section->given, &settings->file.general}};
}

/* The first value given to a setting, or null. */
static const assignment *decided(layers given, const setting *wanted)
{
    const assignments *layer = layer_deciding(given.at, wanted);
    return layer ? assignments_find(layer, wanted) : NULL;
}

static bool read_file(config *settings, problem *why)
{
    stream *in = stream_open(settings->path, why);
    if (!in)
        return false;
    bool read = config_file_read(&settings->file, in, service_option_table, link_option_table, why);
    stream_close(in);
    return read;
}

const interface_config *config_interface(const config *settings, const char *name)
{
    for_each (const interface_config, each, &settings->interfaces)
        if (strcmp(each->name, name) == 0)
            return each;
    return NULL;
}

static bool selects_only(const setting *row)
{
    return strcmp(row->name, "instance") == 0 || strcmp(row->name, "area") == 0;
}

static bool add_interface(config *settings, const char *name, problem *why)
{
    if (config_interface(settings, name))
        return true;
    if (settings->interfaces.count == MAX_INTERFACES)
        return fail(why, "there are more than %d interfaces.", MAX_INTERFACES);
    layers given = interface_layers(settings, name);
    for (const setting *row = link_option_table; row->name; row++)
        if (settings->service.listen_only && !selects_only(row) && decided(given, row))
            return fail(why, "%s is for peering, and listen-only does not peer.",
                        decided(given, row)->place);
    vec_push(&settings->interfaces, (interface_config){name});
    return link_options_read(&vec_last(&settings->interfaces)->options, given.at, why);
}

/* Flags that name interfaces choose among the file's sections. */
static bool add_interfaces(config *settings, problem *why)
{
    cli_list *names = &settings->service.interfaces;
    if (!assignments_find(settings->flags, setting_find(service_option_table, "interface")))
        for_each (const interface_section, section, &settings->file.sections)
            vec_push(names, section->name);
    for_each (const char *, name, names)
        if (!add_interface(settings, *name, why))
            return false;
    return names->count > 0 ||
           fail(why, "no interface is named.\nGive -i eth0, or a section [interface eth0].");
}

static bool check_service(const service_options *service, problem *why)
{
    if (!service->db)
        return fail(why, "no store is named.\nGive --db net.db, or the setting db = net.db.");
    if (service->once && service->listen_only)
        return fail(why, "once and listen-only exclude each other: only an adjacency can tell when "
                         "the database is whole.");
    return true;
}

config *config_load(const char *path, const assignments *flags, problem *why)
{
    config *settings = mem_zeroed(1, sizeof *settings);
    *settings = (config){path, flags};
    settings->service = (service_options){
        .queue_size = DEFAULT_QUEUE_SIZE,
        .timeout = DEFAULT_TIMEOUT,
        .max_lsas = DEFAULT_MAX_LSAS,
    };
    layers general = general_layers(settings);
    if ((!path || read_file(settings, why)) &&
        settings_assign(service_option_table, &settings->service, general.at, why) &&
        add_interfaces(settings, why) && check_service(&settings->service, why))
        return settings;
    config_free(settings);
    return NULL;
}

void config_free(config *settings)
{
    if (!settings)
        return;
    for_each (interface_config, each, &settings->interfaces)
        link_options_free(&each->options);
    vec_free(&settings->interfaces);
    vec_free(&settings->service.interfaces);
    config_file_free(&settings->file);
    free(settings);
}

bool config_interfaces_exist(const config *settings, problem *why)
{
    for_each (const interface_config, each, &settings->interfaces)
        if (!interface_exists(each->name, why))
            return false;
    return true;
}

void config_report_fixed_changes(const config *running, const config *next, const notifier *to)
{
    for (const setting *row = service_option_table; row->name; row++) {
        if (row->offset == FIELD(interfaces) || row->offset == FIELD(retention) ||
            row->offset == FIELD(verbose))
            continue;
        const assignment *before = decided(general_layers(running), row);
        const assignment *after = decided(general_layers(next), row);
        if (strcmp(before ? before->value : "", after ? after->value : "") != 0)
            notify(to, NOTICE_WARNING, "the change to %s takes a restart.", row->name);
    }
}

static void print_line(FILE *out, char *line)
{
    string safe = {0};
    string_add_printable(&safe, line, strlen(line));
    fprintf(out, "%s\n", string_text(&safe));
    vec_free(&safe);
    free(line);
}

static void print_settings(const setting *table, layers given, FILE *out)
{
    for (const setting *row = table; row->name; row++) {
        const assignments *layer = layer_deciding(given.at, row);
        if (!layer || row->parse == parse_interface)
            continue;
        for_each (const assignment, each, layer)
            if (each->setting == row)
                print_line(
                    out, mem_format("%s = %s", row->name, row->secret ? "(hidden)" : each->value));
    }
}

void config_print(const config *settings, FILE *out)
{
    fputs("[speaker]\n", out);
    print_settings(service_option_table, general_layers(settings), out);
    for_each (const interface_config, each, &settings->interfaces) {
        fputc('\n', out);
        print_line(out, mem_format("[interface %s]", each->name));
        print_settings(link_option_table, interface_layers(settings, each->name), out);
    }
}
