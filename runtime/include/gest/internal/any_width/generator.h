// The generator xoshiro256++ (Blackman and Vigna, 2021), on words of the type BITS.

GEST_INLINE BITS WIDE(rotate)(BITS word, int places) {
    return word << places | word >> (64 - places);
}

GEST_INLINE BITS WIDE(xoshiro_output)(BITS first_word, BITS last_word) {
    return WIDE(rotate)(first_word + last_word, 23) + first_word;
}

GEST_INLINE void WIDE(xoshiro_advance)(BITS words[4]) {
    const BITS shifted = words[1] << 17;
    words[2] ^= words[0];
    words[3] ^= words[1];
    words[1] ^= words[2];
    words[0] ^= words[3];
    words[2] ^= shifted;
    words[3] = WIDE(rotate)(words[3], 45);
}
