/* ospf-replay: plays a database, and its history, into a lab router. */
#include "speaker/linux/interfaces.h"
#include "tools/replay/player.h"
#include "tools/speaker/link_options.h"

static const cli_command command = {
    .name = "ospf-replay",
    .usage = "--inject -i INTERFACE [OPTIONS] SOURCE...",
    .summary = "Play a database into a lab router.\n"
               "It takes the place of one router of the source, adds a link to the router under\n"
               "test, and floods it the database of one area. That changes the router's routes,\n"
               "so nothing is sent without --inject, nor to a router that has other neighbors.\n"
               "When interrupted, it flushes all that it played. It needs CAP_NET_RAW.",
    .examples = "ospf-replay -i eth1 net.db\n"
                "    Say what would be played, and send nothing.\n"
                "sudo ospf-replay --inject -i eth1 --as 10.0.0.1 --area 2 net.db\n"
                "    Attach the lab router to 10.0.0.1, in the database of area 2.\n"
                "sudo ospf-replay --inject -i eth1 --history --from 2026-01-05T02:00Z --speed 10 "
                "net.db\n"
                "    Play last night's changes at ten times their pace.",
};

enum { DEFAULT_COST = 10 };
#define FASTEST 1e6

typedef struct arguments {
    bool inject;
    const char *cost;
    const char *speed;
    script_options script;
    player_options player;
    input_options input;
    link_options link;
    cli_list sources;
} arguments;

#define FIELD(member) offsetof(arguments, member)

static const cli_option option_table[] = {
    {"inject", 0, CLI_FLAG, FIELD(inject), NULL, "do send LSAs, and so change the router's routes"},
    {"interface", 'i', CLI_LIST, FIELD(player.interfaces), "NAME",
     "where the router under test is; repeatable"},
    {"as", 0, CLI_TEXT, FIELD(script.as), "ROUTER",
     "the router to stand in for (default: the one with the most links)"},
    {"cost", 0, CLI_TEXT, FIELD(cost), "COST",
     "of its link to the router under test (default: 10)"},
    {"history", 0, CLI_FLAG, FIELD(script.history), NULL,
     "then play the recorded changes, up to --at or the source's end"},
    {"from", 0, CLI_TEXT, FIELD(script.from), "TIME",
     "where the history starts (default: at the first whole database)"},
    {"speed", 0, CLI_TEXT, FIELD(speed), "FACTOR", "play the history so many times faster"},
    {"allow-other-routers", 0, CLI_FLAG, FIELD(player.allow_other_routers), NULL,
     "play to a router whose database shows others, which will get it too"},
    {"verbose", 'v', CLI_FLAG, FIELD(player.verbose), NULL, "show each step of an adjacency"},
    {0},
};

/* Shared options that mean something else here, or that the source decides. */
static bool is_inherited(const char *name, bool of_link)
{
    if (!of_link)
        return strcmp(name, "interface") != 0;
    return strcmp(name, "router-id") != 0 && strcmp(name, "instance") != 0 &&
           strcmp(name, "area") != 0;
}

static void parse_groups(arguments *given, int argc, char **argv)
{
    cli_group reading = input_group(&given->input);
    cli_option input_table[MAX_SETTINGS] = {0}, *next_option = input_table;
    for (const cli_option *row = reading.options; row->name; row++)
        if (is_inherited(row->name, false))
            *next_option++ = *row;
    reading.options = input_table;

    setting link_table[MAX_SETTINGS] = {0}, *next_setting = link_table;
    for (const setting *row = link_option_table; row->name; row++)
        if (is_inherited(row->name, true))
            *next_setting++ = *row;

    setting_flags peering;
    cli_group groups[] = {
        {"Playing", option_table, given},
        reading,
        setting_flags_group(&peering, "Peering", link_table),
    };
    given->sources = cli_parse(&command, groups, COUNT_OF(groups), argc, argv);

    assignments flags = {0};
    setting_flags_collect(&peering, &flags);
    for_each (assignment, each, &flags)
        each->setting = setting_find(link_option_table, each->setting->name);
    problem why;
    if (!link_options_read(&given->link, (const assignments *[]){&flags, NULL}, &why))
        cli_bad_usage("%s", why.message);
    assignments_free(&flags);
}

static double parse_speed(const char *text)
{
    char *end;
    double speed = strtod(text, &end);
    if (*end || !(speed > 0 && speed <= FASTEST))
        cli_bad_usage("--speed: '%s' is not a factor above 0 and up to a million.", text);
    return speed;
}

static void parse_arguments(arguments *given, int argc, char **argv)
{
    parse_groups(given, argc, argv);
    player_options *player = &given->player;
    if (player->interfaces.count == 0)
        cli_bad_usage(
            "no interface was given.\nName the one that leads to the lab router with -i.");
    if (!given->script.history && (given->script.from || given->speed))
        cli_bad_usage("--from and --speed need --history.");
    player->link = given->link.settings;
    player->json = given->input.json;
    player->speed = given->speed ? parse_speed(given->speed) : 1;
    player->cost =
        (uint16_t)(given->cost ? cli_number("--cost", given->cost, 1, UINT16_MAX) : DEFAULT_COST);
}

int main(int argc, char **argv)
{
    arguments given = {0};
    parse_arguments(&given, argc, argv);
    problem why;
    for_each (const char *, name, &given.player.interfaces)
        if (given.inject && !interface_exists(*name, &why))
            cli_fail("%s", why.message);

    script played = script_read(&given.script, &given.input, &given.sources);
    script_announce(&played);
    if (!given.inject)
        cli_fail("nothing was sent, because this would change the routes of the router on %s.\n"
                 "If that is a lab router, add --inject.",
                 given.player.interfaces.at[0]);

    if (!player_run(&played, &given.player, &why))
        cli_fail("%s", why.message);
    script_free(&played);
    link_options_free(&given.link);
    vec_free(&given.player.interfaces);
    vec_free(&given.sources);
    return cli_finish(EXIT_DONE);
}
