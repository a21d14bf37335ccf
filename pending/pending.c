/* Stands in at link time for parts that are declared and not yet written. */
#include "tools/spf/overview.h"
#include "tools/spf/sweep.h"
#include "tools/lsdb/log.h"
#pragma GCC diagnostic ignored "-Wunused-parameter"
#define W __attribute__((weak))
static const cli_option none[] = {{0}};
W cli_group overview_group(overview_options *o) { return (cli_group){"", none, o}; }
W cli_group whatif_group(whatif_options *o) { return (cli_group){"", none, o}; }
W cli_group sweep_group(sweep_options *o) { return (cli_group){"", none, o}; }
W cli_group log_group(log_options *o) { return (cli_group){"", none, o}; }
W void log_print(input *in, const cli_list *s, const log_options *o, const listing_options *f, bool j) {}
W const char *overview_option_given(const overview_options *o) { return NULL; }
W overview *overview_read(overview_options *o, input *in, const cli_list *s, bool j) { cli_fail("not written"); }
W void overview_free(overview *v) {}
W int overview_show(overview *v, const network *n, const whatif_report *r, bool b) { return 2; }
W void sweep_show(const sweep_options *o, const network *n, const whatif_report *r, bool j) {}
W bool whatif_wanted(const whatif_options *o) { return false; }
W network whatif_network(const whatif_options *o, const network *p, whatif_report *r) { return *p; }
W void whatif_report_free(whatif_report *r) {}
W void whatif_report_print(const whatif_report *r, FILE *o) {}
W void whatif_report_json(const whatif_report *r, json_writer *j) {}
#define S(name) void name##_(void) __asm__(#name); W void name##_(void) {}
S(journal_new) S(journal_note) S(journal_settle) S(journal_free) S(events_free) S(event_json) S(event_free) S(failure_impacts_free) S(sweep_run) S(network_event_free)
