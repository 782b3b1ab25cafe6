// Writes RFC 4180 CSV, with plain line feeds.
#ifndef GEST_CSV_H
#define GEST_CSV_H

#include "gest/internal/base/cell.h"
#include "io/buffer.h"

void gest_csv_add_row(gest_buffer *buffer, const gest_cell *cells, size_t count);

// A cell as a person reads it, without quotes.
void gest_add_cell_text(gest_buffer *buffer, const gest_cell *cell);

#endif
