// Limits far above real use. Past them the compiler refuses at once, and does not run out of time or stack.
// lang-spec/limits.md states them.
#ifndef COMPILER_LIMITS_H
#define COMPILER_LIMITS_H

enum {
    LARGEST_FILE = 32 << 20,
    DEEPEST_IMPORT = 100,
    DEEPEST_BLOCK = 100,
    DEEPEST_BRACKET = 200,
    DEEPEST_EXPRESSION = 20000,   // each term of a long sum is one level
    LARGEST_EXPRESSION = 1000000, // in operations, with functions written out
    LONGEST_DEFINITION_CHAIN = 100000,
    LONGEST_NAME = 200,
    LARGEST_ARRAY = 50000000,
    MOST_DIMENSIONS = 6,          // those of enclosing component arrays included
    MOST_COMPONENTS = 100000,     // an array of them counts once
    LARGEST_CASE_TABLE = 1000000, // in combinations
};

#endif
