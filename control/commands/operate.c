/* The commands that run a kiosk: playlist and reload. */
#include <string.h>

#include "control/protocol/words.h"
#include "control/request.h"

static bool refuse_without_host(struct error *error)
{
	return error_set(error, ERROR_UNSUPPORTED, "only the daemon can do that");
}

bool run_playlist(struct request *request, struct error *error)
{
	const struct control_host *host = &request->control->host;
	const char *word = words_get(request->words, 1);
	bool forward = word && strcasecmp(word, "next") == 0;
	if (!forward && (!word || strcasecmp(word, "prev") != 0))
		return change_playlist(request, error);
	if (!host->step)
		return refuse_without_host(error);
	request->waits = host->step(host->data, forward ? 1 : -1, request, error);
	return request->waits;
}

bool run_reload(struct request *request, struct error *error)
{
	const struct control_host *host = &request->control->host;
	if (request->config.values)
		return change_config(request, error) || config_blame(&request->config, error);
	if (!host->reload)
		return refuse_without_host(error);
	request->waits = host->reload(host->data, request, error);
	return request->waits;
}

void request_take_config(struct request *request, struct config *config)
{
	request->config = *config;
	*config = (struct config){ 0 };
	request_retry(request);
}

struct playlist *request_playlist(struct request *request)
{
	return &request->playlist;
}

static json_t *result_of(struct request *request)
{
	if (!request->result)
		request->result = json_pack("{s[]}", "warnings");
	return request->result;
}

void request_add_warning(struct request *request, const char *text)
{
	order_append_warnings(result_of(request), text);
}

void request_add_result(struct request *request, const char *key, json_t *value)
{
	json_object_set_new(result_of(request), key, value);
}
