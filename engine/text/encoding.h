/* What readers of text need beside glr_decode, which leaves the checking of UTF-8 to them. */
#ifndef GLR_TEXT_ENCODING_H
#define GLR_TEXT_ENCODING_H

#include "engine/text/diagnostics.h"

/* Whether `span` of the reporter's source is UTF-8. If not, reports the first bad byte. */
bool encoding_check(Reporter *reporter, glr_span span);

#endif
