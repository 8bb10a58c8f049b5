#include "stage/library/library_service.h"

#include <stdlib.h>
#include <sys/queue.h>
#include <unistd.h>

#include "stage/library/library_orders.h"
#include "stage/library/watch.h"

/* Clients may hang up and leave their orders queued, so the limit on clients does not bound them.
 */
#define MOST_ERRANDS 256

struct errand {
	struct job job;
	struct library_service *service;
	struct task task;
	/* NULL if this only clears up after a client. */
	struct request *request;
	json_t *outcome;
	struct error error;
	LIST_ENTRY(errand) link;
};

struct library_service {
	struct changes *changes;
	struct library_desk desk;
	struct listing listing;
	/* Two, so that a long add holds up no look. */
	struct worker *writer, *reader;
	struct watch *watch;
	LIST_HEAD(, errand) errands;
	unsigned errand_count;
	bool stopping;
};

static void close_upload(struct order *order)
{
	if (order->descriptor >= 0)
		close(order->descriptor);
	order->descriptor = -1;
}

static void run_errand(struct job *job)
{
	struct errand *errand = (struct errand *)job;
	struct order *order = &errand->task.order;
	if (!errand->request) {
		library_forget_client(errand->task.desk, order->client);
		return;
	}
	errand->outcome = library_carry_out(&errand->task, &errand->error);
	close_upload(order);
	if (errand->outcome && order->verb != ORDER_UPLOAD && order->verb != ORDER_READ_LOOK)
		listing_update(&errand->service->listing, 1);
}

static void finish_errand(struct job *job, bool ran)
{
	struct errand *errand = (struct errand *)job;
	LIST_REMOVE(errand, link);
	errand->service->errand_count--;
	close_upload(&errand->task.order);
	if (!ran)
		error_stopping(&errand->error);
	if (errand->outcome)
		request_carry_on(errand->request, errand->outcome);
	else if (errand->request)
		request_fail(errand->request, &errand->error);
	free(errand);
}

static struct check_options check_options_now(const struct stage *stage)
{
	struct settings settings = stage->scene.settings;
	struct venue venue = stage_venue(stage, &settings);
	struct recipe recipe;
	/* Any path will do. */
	setting_parse(&settings_table[SETTING_ID_model], "/", &settings, NULL);
	recipe_init(&recipe, SLOT_MODEL, &settings, &venue, NULL);
	return (struct check_options){ recipe.model,
				       { .max_size = (uint32_t)venue.profile.texture_size } };
}

static bool submit(struct library_service *service, const struct order *order,
		   struct request *request)
{
	struct errand *errand = malloc(sizeof *errand);
	if (!errand)
		return false;
	*errand = (struct errand){
		.job = { .run = run_errand, .done = finish_errand },
		.service = service,
		.task = { .desk = &service->desk,
			  .order = *order,
			  .options = check_options_now(service->changes->stage) },
		.request = request,
	};
	LIST_INSERT_HEAD(&service->errands, errand, link);
	service->errand_count++;
	worker_submit(order->verb == ORDER_READ_LOOK ? service->reader : service->writer,
		      &errand->job);
	return true;
}

bool library_service_order(struct library_service *service, const struct order *order,
			   struct request *request, struct error *error)
{
	if (!service || service->stopping)
		error_stopping(error);
	else if (service->errand_count >= MOST_ERRANDS)
		error_set(error, ERROR_BUSY, "%d files are waiting; try again later", MOST_ERRANDS);
	else if (submit(service, order, request))
		return true;
	else
		error_no_memory(error);
	close_upload(&(struct order){ .descriptor = order->descriptor });
	return false;
}

void library_service_client_left(struct library_service *service, uint64_t client)
{
	if (!service)
		return;
	struct errand *errand;
	LIST_FOREACH(errand, &service->errands, link)
		if (errand->task.order.client == client)
			errand->task.abandoned = true;
	submit(service, &(struct order){ .client = client, .descriptor = -1 }, NULL);
}

json_t *library_service_list(struct library_service *service, enum setting_names kind)
{
	return service ? listing_create(&service->listing, kind) : json_array();
}

void library_service_notice(struct library_service *service)
{
	if (service && service->watch)
		watch_notice(service->watch);
}

struct library_service *library_service_create(sd_event *loop, struct control *control,
					       struct store *store, struct changes *changes,
					       struct error *error)
{
	struct library_service *service = calloc(1, sizeof *service);
	if (!service) {
		error_no_memory(error);
		return NULL;
	}
	service->changes = changes;
	service->desk.root = store_library(store);
	service->desk.importer = changes->importer;
	library_prepare(service->desk.root);
	listing_init(&service->listing, service->desk.root, changes->importer);
	listing_update(&service->listing, 0);
	struct watch_parts parts = { control, store, changes, &service->listing };
	if ((service->writer = worker_create(loop, "library", error)) &&
	    (service->reader = worker_create(loop, "looks", error)) &&
	    (service->watch = watch_create(loop, &parts, error)))
		return service;
	library_service_destroy(service);
	return NULL;
}

void library_service_destroy(struct library_service *service)
{
	if (!service)
		return;
	service->stopping = true;
	static const atomic_bool stopped = true;
	service->desk.importer->cancelled = &stopped;
	struct errand *errand;
	LIST_FOREACH(errand, &service->errands, link)
		errand->task.abandoned = true;
	watch_destroy(service->watch);
	service->watch = NULL;
	worker_destroy(service->writer);
	worker_destroy(service->reader);
	for (size_t i = 0; i < MOST_STAGINGS; i++)
		staging_finish(&service->desk.stagings[i]);
	listing_finish(&service->listing);
	free(service);
}
