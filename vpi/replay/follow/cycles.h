/* What a follower does when the bus has a whole cycle, or a message. The context is the follower.
 */
#ifndef NOR_REPLAY_FOLLOW_CYCLES_H
#define NOR_REPLAY_FOLLOW_CYCLES_H

#include "replay/follow/follower.h"

struct reading nor_follow_read(void *context, const struct read *as_begun, struct cycle *cycle);
void nor_follow_write(void *context, const struct write *write);
const char *nor_follow_weigh_message(void *context, enum message_id id, int64_t miss_ps);

static inline bool nor_follow_decodes_commands(const struct nor_follower *follower)
{
    return (follower->probed[NOR_LINES_DQ] & 0xFF) == 0xFF;
}

#endif
