/* For the renderers behind fields.h. */
#pragma once

#include <ospfwire/ospfwire.h>

/* ow_visit_lsa_body; but what was made up for a `partial` LSA (see observation.h) becomes null. */
void visit_known_fields(const ow_lsa *lsa, bool partial, const ow_visitor *visitor);
