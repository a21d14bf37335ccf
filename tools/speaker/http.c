#include "tools/speaker/http.h"

#include <errno.h>
#include <event2/buffer.h>
#include <event2/event.h>
#include <event2/http.h>
#include <event2/listener.h>
#include <fcntl.h>
#include <netinet/in.h>
#include <sys/resource.h>
#include <unistd.h>

enum { MAX_HEADERS_SIZE = 8192, IDLE_SECONDS = 10 };

struct http_server {
    struct evhttp *http;
    struct evconnlistener *listener;
    loop_hook *resume;
    http_page *write_page;
    void *context;
};

bool http_endpoint_parse(const char *text, http_endpoint *endpoint)
{
    const char *colon = strrchr(text, ':');
    uint64_t port;
    if (!number_parse(colon ? colon + 1 : text, UINT16_MAX, &port) || port == 0)
        return false;
    *endpoint = (http_endpoint){ow_ipv4(INADDR_LOOPBACK), (uint16_t)port};
    if (!colon)
        return true;
    bool bracketed = *text == '[' && colon[-1] == ']';
    char *host = mem_format("%.*s", (int)(colon - text) - 2 * bracketed, text + bracketed);
    bool valid = ow_parse_address(host, &endpoint->address);
    free(host);
    return valid && bracketed == (endpoint->address.family == OW_IPV6);
}

static void serve_page(struct evhttp_request *request, void *context)
{
    const http_server *server = context;
    string page = {0};
    server->write_page(server->context, &page);
    evhttp_add_header(evhttp_request_get_output_headers(request), "Content-Type",
                      "text/plain; version=0.0.4; charset=utf-8");
    evbuffer_add(evhttp_request_get_output_buffer(request), page.at, page.count);
    evhttp_send_reply(request, HTTP_OK, "OK", NULL);
    vec_free(&page);
}

/* Descriptors are given out lowest first, so the next one shows how many are in use. */
static bool descriptors_are_scarce(int any)
{
    struct rlimit limit;
    int next = fcntl(any, F_DUPFD_CLOEXEC, 0);
    if (next < 0)
        return true;
    close(next);
    return getrlimit(RLIMIT_NOFILE, &limit) == 0 && (rlim_t)next > limit.rlim_cur / 4 * 3;
}

static void accept_while_affordable(void *context)
{
    http_server *server = context;
    if (descriptors_are_scarce(evconnlistener_get_fd(server->listener))) {
        evconnlistener_disable(server->listener);
        loop_set_timer(server->resume, clock_now() + SECOND);
    } else {
        evconnlistener_enable(server->listener);
    }
}

/* libevent has no limit on connections, and the links and the store need descriptors too. */
static struct bufferevent *on_connection(event_loop *loop, void *context)
{
    (void)loop;
    accept_while_affordable(context);
    return NULL; /* for the usual kind of buffer */
}

static void stay_silent(int severity, const char *message)
{
    (void)severity, (void)message;
}

http_server *http_open(event_loop *loop, http_endpoint endpoint, http_page *write_page,
                       void *context, problem *why)
{
    event_set_log_callback(stay_silent);
    struct evhttp *http = evhttp_new(loop);
    ow_text address = ow_address_text(&endpoint.address);
    struct evhttp_bound_socket *bound =
        evhttp_bind_socket_with_handle(http, address.s, endpoint.port);
    if (!bound) {
        fail(why, "cannot serve metrics on %s port %u: %s.\nChoose another with --metrics.",
             address.s, endpoint.port, strerror(errno));
        evhttp_free(http);
        return NULL;
    }
    http_server *server = mem_zeroed(1, sizeof *server);
    *server = (http_server){http, evhttp_bound_socket_get_listener(bound),
                            loop_timer(loop, accept_while_affordable, server), write_page, context};
    evhttp_set_allowed_methods(http, EVHTTP_REQ_GET);
    evhttp_set_max_headers_size(http, MAX_HEADERS_SIZE);
    evhttp_set_max_body_size(http, 0);
    evhttp_set_timeout(http, IDLE_SECONDS);
    evhttp_set_bevcb(http, on_connection, server);
    evhttp_set_cb(http, "/metrics", serve_page, server);
    return server;
}

void http_close(http_server *server)
{
    if (!server)
        return;
    loop_unhook(server->resume);
    evhttp_free(server->http);
    free(server);
}
