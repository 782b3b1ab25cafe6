#include "data/fault.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

gest_quotation gest_data_quote(gest_span text) {
    gest_quotation quotation = {"'"};
    const size_t room = sizeof quotation.text - sizeof "'...'";
    const bool is_cut = gest_span_length(text) > room;
    size_t length = is_cut ? room : gest_span_length(text);
    // Cut between characters.
    while (is_cut && length > 0 && (text.at[length] & 0xC0) == 0x80) {
        length--;
    }
    char *out = quotation.text + 1;
    for (size_t index = 0; index < length; index++) {
        const unsigned char byte = (unsigned char)text.at[index];
        const bool is_wide_control =
            byte == 0xC2 && index + 1 < length && (text.at[index + 1] & 0xE0) == 0x80;
        *out++ = (char)(byte < ' ' || byte == 0x7F || is_wide_control ? ' ' : byte);
        index += is_wide_control;
    }
    snprintf(out, sizeof quotation.text - (size_t)(out - quotation.text), "%s'", is_cut ? "..." : "");
    return quotation;
}

bool gest_data_fail(gest_data_fault *fault, size_t line, const char *help, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(fault->message, sizeof fault->message, format, arguments);
    va_end(arguments);
    snprintf(fault->help, sizeof fault->help, "%s", help);
    fault->line = line;
    return false;
}

void gest_data_list_add(gest_data_list *list, gest_span item) {
    if (list->is_full) {
        return;
    }
    const size_t length = strlen(list->text);
    const size_t room = sizeof list->text - length;
    list->is_full = room < sizeof(gest_quotation) + sizeof ", , ...";
    snprintf(list->text + length, room, "%s%s", length > 0 ? ", " : "",
             list->is_full ? "..." : gest_data_quote(item).text);
}
