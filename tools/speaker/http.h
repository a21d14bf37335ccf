/* Serves one page, /metrics, over HTTP. */
#pragma once

#include "db/base/problem.h"
#include "db/base/text.h"
#include "speaker/linux/loop.h"

typedef struct http_endpoint {
    ow_address address;
    uint16_t port;
} http_endpoint;

/* PORT, which is on 127.0.0.1; or IPV4:PORT, or [IPV6]:PORT. */
bool http_endpoint_parse(const char *text, http_endpoint *endpoint);

typedef struct http_server http_server;
typedef void http_page(void *context, string *page);

/* Null on failure. */
http_server *http_open(event_loop *loop, http_endpoint endpoint, http_page *write_page,
                       void *context, problem *why);
void http_close(http_server *server); /* takes null */
