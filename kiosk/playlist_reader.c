#include "kiosk/playlist_reader.h"

#include <stdlib.h>

#include "base/text.h"

/* Clients may hang up and leave their reads queued, so the limit on clients does not bound them. */
#define MOST_READS 64

struct reading {
	struct job job;
	struct playlist_reader *reader;
	struct request *request;
	char path[SETTING_TEXT_SIZE];
	struct playlist list;
	struct error error;
};

static void read_file(struct job *job)
{
	struct reading *reading = (struct reading *)job;
	playlist_read(&reading->list, reading->path, &reading->error);
}

static void deliver(struct job *job, bool ran)
{
	struct reading *reading = (struct reading *)job;
	struct playlist_reader *reader = reading->reader;
	reader->waiting--;
	if (!ran || !reader->worker) {
		playlist_finish(&reading->list);
		error_stopping(&reading->error);
	}
	if (!reading->request) {
		reader->deliver(reader->data, reading->path, &reading->list, &reading->error);
	} else if (playlist_count(&reading->list) == 0) {
		request_fail(reading->request, &reading->error);
	} else {
		*request_playlist(reading->request) = reading->list;
		reading->list = (struct playlist){ 0 };
		request_retry(reading->request);
	}
	playlist_finish(&reading->list);
	free(reading);
}

bool playlist_reader_start(struct playlist_reader *reader, const char *path,
			   struct request *request, struct error *error)
{
	if (!reader->worker)
		return error_stopping(error);
	if (reader->waiting >= MOST_READS)
		return error_set(error, ERROR_BUSY, "%d playlists are waiting; try again later",
				 MOST_READS);
	struct reading *reading = malloc(sizeof *reading);
	if (!reading)
		return error_no_memory(error);
	*reading = (struct reading){ .job = { .run = read_file, .done = deliver },
				     .reader = reader,
				     .request = request };
	text_copy(reading->path, sizeof reading->path, path);
	reader->waiting++;
	worker_submit(reader->worker, &reading->job);
	return true;
}
