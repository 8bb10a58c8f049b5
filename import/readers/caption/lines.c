#include "import/readers/caption/lines.h"

#define BALANCE_STEPS 10

static bool is_space(uint32_t code)
{
	return code == ' ' || code == 0x3000;
}

/* Where the next line starts, which is `start` itself if nothing fits. */
static int next_start(const struct letters *letters, int start, double width, bool splits_words)
{
	int word = start, cluster = start, i = start;
	for (double used = 0; letters->codes[i] != '\n'; i++) {
		word = letters->may_start_line[i] ? i : word;
		cluster = letters->starts_cluster[i] ? i : cluster;
		used += letters->advances[i];
		if (used > width && !is_space(letters->codes[i]))
			return word == start && splits_words ? cluster : word;
	}
	return i + 1;
}

bool lines_break(struct lines *lines, const struct letters *letters, double width,
		 bool splits_words)
{
	lines->count = 0;
	for (int start = 0, next; start < letters->count; start = next) {
		next = next_start(letters, start, width, splits_words);
		if (next == start)
			return false;
		int end = next - (letters->codes[next - 1] == '\n');
		while (end > start && is_space(letters->codes[end - 1]))
			end--;
		lines->items[lines->count++] = (struct line){ start, end };
	}
	return true;
}

void lines_balance(struct lines *lines, const struct letters *letters, double width)
{
	int count = lines->count;
	double too_narrow = 0, enough = width;
	for (int step = 0; step < BALANCE_STEPS; step++) {
		double middle = (too_narrow + enough) / 2;
		if (lines_break(lines, letters, middle, false) && lines->count <= count)
			enough = middle;
		else
			too_narrow = middle;
	}
	lines_break(lines, letters, enough, true);
}
