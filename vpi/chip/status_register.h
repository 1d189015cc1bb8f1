/* The bits of an Intel-style status register: the J3's table 19, and the G18's table 9. */
#ifndef NOR_CHIP_STATUS_REGISTER_H
#define NOR_CHIP_STATUS_REGISTER_H

enum {
    SR_OBJECT_IN_CONTROL = 1 << 9,
    SR_OBJECT_REWRITE = 1 << 8,
    SR_READY = 1 << 7,
    SR_ERASE_SUSPENDED = 1 << 6,
    SR_ERASE_ERROR = 1 << 5,
    SR_PROGRAM_ERROR = 1 << 4,
    SR_VPEN_ERROR = 1 << 3,
    SR_PROGRAM_SUSPENDED = 1 << 2,
    SR_LOCKED_ERROR = 1 << 1,
    SR_BUSY_ELSEWHERE = 1 << 0, /* in another partition, or on the buffer of a factory program */
    SR_REGION_ERRORS = SR_OBJECT_IN_CONTROL | SR_OBJECT_REWRITE,
    SR_SEQUENCE_ERROR = SR_ERASE_ERROR | SR_PROGRAM_ERROR
};

#endif
