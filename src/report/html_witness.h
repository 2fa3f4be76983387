// The witnesses in the data of an HTML report.
#pragma once

#include "report/emit.h"

// Adds the keys "decisions", "pools", "changes" and "words" to the open object.
void html_write_witnesses(Emitter *json, const Front *front);
