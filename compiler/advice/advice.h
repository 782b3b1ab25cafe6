// Warnings about what is legal but probably not meant. Where there is doubt, nothing is said.
#ifndef ADVICE_H
#define ADVICE_H

#include "analysis/names/names.h"

// For a program that was analysed without errors. It speaks only of the file itself, not of its imports.
void advise(const Library *library);

#endif
