/* An output is written in a hidden folder on its own file system: the workshop. Its name follows
 * from the output's, so that the next run clears what a killed one left, and a lock on it keeps
 * two runs from writing one output. */
#include "io/staged.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdlib.h>
#include <sys/file.h>
#include <unistd.h>

#include "core/memory.h"
#include "io/delivery.h"

struct staged {
    delivery goods;
    char workshop[PATH_MAX], path[PATH_MAX];
    int lock; /* the open workshop, or -1 */
    enum { TO_FILE, TO_DEVICE, TO_NEW_FOLDER, INTO_FOLDER } kind;
};

static crag_status cannot_write(crag_context *context, const char *path)
{
    return FAIL(context, CRAG_ERR_OUTPUT, "cannot write %s: %s", path,
                errno == ENOENT ? "its folder does not exist" : strerror(errno));
}

static crag_status open_workshop(crag_context *context, staged *output)
{
    const char *shown = output->goods.shown;
    if (mkdir(output->workshop, 0700) != 0 && errno != EEXIST)
        return cannot_write(context, shown);
    int lock = open(output->workshop, O_RDONLY | O_DIRECTORY | O_NOFOLLOW | O_CLOEXEC);
    if (lock < 0)
        return cannot_write(context, shown);
    /* Some network file systems have no locks; only a lock that is held counts. */
    if (flock(lock, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
        close(lock);
        return FAIL(context, CRAG_ERR_OUTPUT,
                    "%s is being written already, by another run or as another output", shown);
    }
    output->lock = lock;
    empty_folder(output->workshop);
    return CRAG_OK;
}

/* Sets the folder and name of the output, following a link so that the link survives. */
static crag_status resolve(crag_context *context, const char *path, delivery *goods)
{
    char *whole = goods->folder;
    if (!realpath(path, whole) && snprintf(whole, PATH_MAX, "%s", path) >= PATH_MAX)
        return FAIL(context, CRAG_ERR_OUTPUT, "the path of the output is too long");
    for (size_t end = strlen(whole); end > 1 && whole[end - 1] == '/'; end--)
        whole[end - 1] = '\0';
    char *slash = strrchr(whole, '/');
    const char *name = slash ? slash + 1 : whole;
    if (strlen(name) >= sizeof goods->name)
        return FAIL(context, CRAG_ERR_OUTPUT, "the name of the output is too long");
    memcpy(goods->name, name, strlen(name) + 1);
    if (slash)
        *slash = '\0';
    else
        memcpy(whole, ".", 2);
    return CRAG_OK;
}

static crag_status prepare_beside(crag_context *context, staged *output)
{
    delivery *goods = &output->goods;
    char hidden[NAME_MAX + 1];
    TRY(resolve(context, goods->shown, goods));
    snprintf(hidden, sizeof hidden, ".%.200s" WORKSHOP_SUFFIX, goods->name);
    if (!join_path(output->workshop, goods->folder, hidden) ||
        !join_path(output->path, output->workshop, goods->name))
        return cannot_write(context, goods->shown);
    return open_workshop(context, output);
}

static crag_status prepare_for_device(crag_context *context, staged *output)
{
    const char *scratch = getenv("TMPDIR");
    output->kind = TO_DEVICE;
    if (!join_path(output->workshop, scratch && *scratch ? scratch : "/tmp", "crag-XXXXXX") ||
        !mkdtemp(output->workshop) || !join_path(output->path, output->workshop, "output"))
        return cannot_write(context, output->goods.shown);
    return open_workshop(context, output);
}

static crag_status prepare_file(crag_context *context, staged *output)
{
    const char *path = output->goods.shown;
    struct stat found;
    bool exists = stat(path, &found) == 0;
    if ((exists && S_ISDIR(found.st_mode)) || path[strlen(path) - 1] == '/')
        return FAIL(context, CRAG_ERR_OUTPUT, "%s is a folder; name a file to write", path);
    if (exists && (!S_ISREG(found.st_mode) || strcmp(path, "/dev/stdout") == 0))
        return prepare_for_device(context, output);
    TRY(delivery_check(context, &output->goods, path));
    if (exists && access(path, W_OK) != 0)
        return cannot_write(context, path);
    return prepare_beside(context, output);
}

static crag_status prepare_folder(crag_context *context, staged *output)
{
    delivery *goods = &output->goods;
    struct stat found;
    if (stat(goods->shown, &found) != 0) {
        output->kind = TO_NEW_FOLDER;
        TRY(prepare_beside(context, output));
    } else {
        output->kind = INTO_FOLDER;
        if (!S_ISDIR(found.st_mode))
            return FAIL(context, CRAG_ERR_OUTPUT, "%s is a file; name a folder to write",
                        goods->shown);
        if (!folder_is_empty(goods->shown))
            TRY(delivery_check(context, goods, goods->shown));
        if (!realpath(goods->shown, goods->folder) ||
            !join_path(output->workshop, goods->folder, WORKSHOP_SUFFIX) ||
            !join_path(output->path, output->workshop, "new"))
            return cannot_write(context, goods->shown);
        TRY(open_workshop(context, output));
    }
    return mkdir(output->path, 0777) == 0 ? CRAG_OK : cannot_write(context, goods->shown);
}

static crag_status begin(crag_context *context, const char *path, bool overwrite,
                         const crag_dem *input, crag_status (*prepare)(crag_context *, staged *),
                         staged **output)
{
    *output = NULL;
    if (!path || !*path)
        return FAIL(context, CRAG_ERR_ARGUMENT, "the name of an output is empty");
    staged *made = owner_new(context, sizeof *made);
    if (!made)
        return CRAG_ERR_MEMORY;
    made->lock = -1;
    made->goods.overwrite = overwrite;
    made->goods.shown = owned_text(context, made, "%s", path);
    crag_status status = made->goods.shown ? CRAG_OK : CRAG_ERR_MEMORY;
    if (status == CRAG_OK && input)
        status = delivery_protect(context, made, &made->goods, input->files);
    if (status == CRAG_OK)
        status = prepare(context, made);
    if (status != CRAG_OK)
        return staged_finish(context, made, status);
    *output = made;
    return CRAG_OK;
}

crag_status staged_file(crag_context *context, const char *path, bool overwrite,
                        const crag_dem *input, staged **output)
{
    return begin(context, path, overwrite, input, prepare_file, output);
}

crag_status staged_folder(crag_context *context, const char *path, bool overwrite,
                          const crag_dem *input, staged **output)
{
    return begin(context, path, overwrite, input, prepare_folder, output);
}

void staged_share_folder(staged *output)
{
    if (output)
        output->goods.shares_folder = true;
}

crag_status staged_protect(crag_context *context, staged *output, const char *const *files)
{
    if (!output)
        return CRAG_OK;
    TRY(delivery_protect(context, output, &output->goods, files));
    return output->kind == TO_FILE ? delivery_check(context, &output->goods, output->goods.shown)
                                   : CRAG_OK;
}

const char *staged_path(const staged *output)
{
    return output->path;
}

static crag_status deliver(crag_context *context, const staged *output)
{
    switch (output->kind) {
    case TO_DEVICE:
        return deliver_to_device(context, &output->goods, output->path);
    case TO_NEW_FOLDER:
        return deliver_new_folder(context, &output->goods, output->path);
    case INTO_FOLDER:
        return deliver_into_folder(context, &output->goods, output->path);
    default:
        return deliver_file(context, &output->goods, output->workshop);
    }
}

/* Messages speak of the name that the user gave, not of the workshop. */
static void rename_in_message(crag_context *context, const staged *output)
{
    const char *message = crag_message(context), *at = strstr(message, output->path);
    if (at)
        context_set_message(context, "%.*s%s%s", (int)(at - message), message, output->goods.shown,
                            at + strlen(output->path));
}

crag_status staged_finish(crag_context *context, staged *output, crag_status status)
{
    if (!output)
        return status;
    if (status == CRAG_OK)
        status = deliver(context, output);
    if (output->lock >= 0) {
        if (status != CRAG_OK)
            rename_in_message(context, output);
        empty_folder(output->workshop);
        rmdir(output->workshop);
        close(output->lock);
    }
    crag_free(output);
    return status;
}

crag_status stream_create(crag_context *context, const char *path, FILE **stream)
{
    *stream = fopen(path, "wb");
    return *stream ? CRAG_OK : cannot_write(context, path);
}

crag_status stream_close(crag_context *context, FILE *stream, const char *path, crag_status status)
{
    if (!stream)
        return status;
    bool failed_earlier = ferror(stream);
    bool closed = fclose(stream) == 0;
    if (status != CRAG_OK || (closed && !failed_earlier))
        return status;
    return FAIL(context, CRAG_ERR_OUTPUT, "cannot write %s: %s", path,
                closed ? "a write failed; the disk may be full" : strerror(errno));
}
