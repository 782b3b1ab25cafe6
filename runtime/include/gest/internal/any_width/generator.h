// The generator xoshiro256++ (Blackman and Vigna, 2021), on words of the type BITS.

GEST_INLINE BITS WIDE(rotate)(BITS word, int places) {
    return word << places | word >> (64 - places);
}

// Returns the next 64 random bits, and moves the words on.
GEST_INLINE BITS WIDE(xoshiro)(BITS words[4]) {
    const BITS result = WIDE(rotate)(words[0] + words[3], 23) + words[0];
    const BITS shifted = words[1] << 17;
    words[2] ^= words[0];
    words[3] ^= words[1];
    words[1] ^= words[2];
    words[0] ^= words[3];
    words[2] ^= shifted;
    words[3] = WIDE(rotate)(words[3], 45);
    return result;
}
