/* ospf-speaker: peers passively with live routers, and records their database. */
#include "tools/speaker/service.h"

static const cli_command command = {
    .name = "ospf-speaker",
    .usage = "-i INTERFACE --db FILE [OPTIONS]\n"
             "--config FILE [OPTIONS]",
    .summary = "Peer passively with OSPF routers, and record their database.\n"
               "It adopts version, area, timers and network type from the Hellos that it hears.\n"
               "It never sends an LSA, so no route can lead through it. Changes in the network\n"
               "are printed as they happen, and the other commands can read the store meanwhile.\n"
               "It needs CAP_NET_RAW, and gives that up once its sockets are open.",
    .examples = "sudo ospf-speaker -i eth0 --db net.db\n"
                "    Record OSPFv2 and OSPFv3 until stopped.\n"
                "sudo ospf-speaker -i eth0 --db net.db --once --key-file keys\n"
                "    Fetch the database from routers that authenticate, and leave.\n"
                "sudo ospf-speaker -i eth0 --db net.db --metrics 9189 --retention 90d\n"
                "    Also serve http://127.0.0.1:9189/metrics, and keep three months.\n"
                "ospf-speaker --config /etc/ospfkit/speaker.conf --check-config\n"
                "    Check a file, and show what it comes to.",
};

typedef struct file_options {
    const char *path;
    bool check;
} file_options;

static const cli_option file_option_table[] = {
    {"config", 'c', CLI_TEXT, offsetof(file_options, path), "FILE",
     "an INI file of the settings above, read again on SIGHUP; flags win"},
    {"check-config", 0, CLI_FLAG, offsetof(file_options, check), NULL,
     "check the settings, print them and exit"},
    {0},
};

static assignments parse_flags(file_options *file, int argc, char **argv)
{
    setting_flags recording, peering;
    cli_group groups[] = {
        setting_flags_group(&recording, "Recording", service_option_table),
        setting_flags_group(&peering, "Peering", link_option_table),
        {"Configuration", file_option_table, file},
    };
    if (cli_parse(&command, groups, COUNT_OF(groups), argc, argv).count > 0)
        cli_bad_usage("this command takes no operand.\nWrite: -i INTERFACE --db FILE");
    assignments flags = {0};
    setting_flags_collect(&recording, &flags);
    setting_flags_collect(&peering, &flags);
    return flags;
}

int main(int argc, char **argv)
{
    file_options file = {0};
    assignments flags = parse_flags(&file, argc, argv);
    problem why;
    config *settings = config_load(file.path, &flags, &why);
    if (!settings && !file.path)
        cli_bad_usage("%s", why.message);
    if (!settings)
        cli_fail("%s", why.message);

    if (file.check) {
        if (!config_interfaces_exist(settings, &why))
            cli_warn("%s", why.message);
        config_print(settings, stdout);
    } else {
        service_run(settings);
    }
    config_free(settings);
    assignments_free(&flags);
    return cli_finish(EXIT_DONE);
}
