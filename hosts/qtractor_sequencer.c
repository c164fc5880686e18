/* Qtractor will not start without an ALSA sequencer, and a test machine has none. Preloaded, this
   is one with no other client, to which nothing ever comes. Notes for plugins do not go through it. */

#include <errno.h>
#include <poll.h>
#include <stdlib.h>
#include <sys/eventfd.h>
#include <unistd.h>

typedef struct {
    int never_ready;
    int port_count;
} Sequencer;

int snd_seq_open(Sequencer **opened) {
    *opened = calloc(1, sizeof(Sequencer));
    (*opened)->never_ready = eventfd(0, EFD_CLOEXEC);
    return 0;
}

int snd_seq_close(Sequencer *sequencer) {
    close(sequencer->never_ready);
    free(sequencer);
    return 0;
}

int snd_seq_poll_descriptors(Sequencer *sequencer, struct pollfd *list) {
    *list = (struct pollfd){.fd = sequencer->never_ready, .events = POLLIN};
    return 1;
}

int snd_seq_create_simple_port(Sequencer *sequencer) { return sequencer->port_count++; }

/* The remaining calls that take a sequencer ignore their arguments. */
#define ANSWER(call, answer) int snd_seq_##call(void) { return answer; }
#define SUCCEED(call) ANSWER(call, 0)
#define FIND_NOTHING(call) ANSWER(call, -ENOENT)

ANSWER(client_id, 128)
ANSWER(poll_descriptors_count, 1)
ANSWER(event_input, -EAGAIN)
ANSWER(event_input_pending, 0)

FIND_NOTHING(get_any_client_info)
FIND_NOTHING(get_any_port_info)
FIND_NOTHING(query_next_client)
FIND_NOTHING(query_next_port)
FIND_NOTHING(query_port_subscribers)

SUCCEED(set_client_name)
SUCCEED(get_port_info)
SUCCEED(set_port_info)
SUCCEED(delete_simple_port)
SUCCEED(subscribe_port)
SUCCEED(unsubscribe_port)

SUCCEED(alloc_queue)
SUCCEED(free_queue)
SUCCEED(control_queue)
SUCCEED(get_queue_status)
SUCCEED(get_queue_tempo)
SUCCEED(set_queue_tempo)
SUCCEED(set_queue_timer)

SUCCEED(event_output)
SUCCEED(event_output_direct)
SUCCEED(drain_output)
SUCCEED(drop_input)
SUCCEED(drop_output)
SUCCEED(remove_events)
